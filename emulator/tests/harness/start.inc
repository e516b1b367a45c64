; The start of every tiny test ROM.

DEF P1   EQU $FF00
DEF SB   EQU $FF01
DEF SC   EQU $FF02
DEF IFL  EQU $FF0F
DEF LCDC EQU $FF40
DEF STAT EQU $FF41
DEF SCY  EQU $FF42
DEF SCX  EQU $FF43
DEF LY   EQU $FF44
DEF LYC  EQU $FF45
DEF DMA  EQU $FF46
DEF BGP  EQU $FF47
DEF OBP0 EQU $FF48
DEF WY   EQU $FF4A
DEF WX   EQU $FF4B
DEF KEY1 EQU $FF4D
DEF VBK  EQU $FF4F
DEF HDMA EQU $FF55
DEF BCPS EQU $FF68
DEF BCPD EQU $FF69
DEF SVBK EQU $FF70
DEF IE   EQU $FFFF

; Writes \2 to address \1.
MACRO put
	ld a, \2
	ld [\1], a
ENDM

; Waits until LY is \1.
MACRO line
.wait\@
	ldh a, [LY]
	cp \1
	jr nz, .wait\@
ENDM

; Waits until the PPU has just entered mode \1.
MACRO mode
.leave\@
	ldh a, [STAT]
	and 3
	cp \1
	jr z, .leave\@
.enter\@
	ldh a, [STAT]
	and 3
	cp \1
	jr nz, .enter\@
ENDM

MACRO lcd_off
	line 144
	put LCDC, 0
ENDM

; Writes the string \2 from address \1 on.
MACRO text
	ld hl, \1
	FOR INDEX, STRLEN(\2)
		ld a, STRBYTE(\2, INDEX)
		ld [hli], a
	ENDR
ENDM

; Writes \3 to the \2 bytes from address \1 on; 256 at most.
MACRO fill
	ld hl, \1
	ld b, LOW(\2)
	ld a, \3
.next\@
	ld [hli], a
	dec b
	jr nz, .next\@
ENDM

SECTION "VBlank", ROM0[$40]
	reti
SECTION "STAT", ROM0[$48]
	reti
SECTION "Timer", ROM0[$50]
	reti

SECTION "Header", ROM0[$100]
	jp Main
	ds $150 - @, 0
Main:
