; A small game to test. Up and Down change a count, which is saved; A sends it over the link cable.

DEF rP1   EQU $FF00
DEF rSB   EQU $FF01
DEF rSC   EQU $FF02
DEF rIF   EQU $FF0F
DEF rLCDC EQU $FF40
DEF rLY   EQU $FF44
DEF rBGP  EQU $FF47
DEF rIE   EQU $FFFF
DEF rRAMG EQU $0000

DEF TILES   EQU $8000
DEF MAP     EQU $9800
DEF MAP_END EQU $9C00
DEF MESSAGE EQU MAP + 8 * 32 + 4

DEF B_PAD_A     EQU 0
DEF B_PAD_START EQU 3
DEF B_PAD_UP    EQU 6
DEF B_PAD_DOWN  EQU 7

DEF GLYPH_ROWS EQU 5
DEF SRAM_OPEN  EQU $0A
DEF LARGEST    EQU $99 ; The count is BCD.
EXPORT LARGEST

SECTION "Variables", WRAM0
wCount:: db
wHeld:: db
wStack:: ds 16
.end::

; Two copies, each a count and its complement. A save fills the one that is not in use and only
; then switches to it, so the power may fail at any moment.
SECTION "Save", SRAM
sCopyInUse:: db
sCopies:: ds 2 * 2

SECTION "VBlank", ROM0[$0040]
VBlank:
	reti

SECTION "Header", ROM0[$0100]
	jp Main
	ds $0150 - @, 0

SECTION "Game", ROM0
Main:
	ld sp, wStack.end
	call LoadCount
	call SetUpScreen
	xor a
	ld [wHeld], a
	ldh [rIF], a
	inc a
	ldh [rIE], a
	ei

	halt
	ld de, TitleText
	call ShowText
.title
	halt
	call ReadPresses
	bit B_PAD_START, b
	jr z, .title

.play
	halt
	call ShowCount
	call ReadPresses
	bit B_PAD_A, b
	call nz, SendCount
	ld a, 1
	bit B_PAD_UP, b
	call nz, AddToCount
	ld a, LARGEST
	bit B_PAD_DOWN, b
	call nz, AddToCount
	jr .play

; Waits for VBlank, loads the font and clears the map.
; @clobbers af, b, de, hl
SetUpScreen:
	ldh a, [rLY]
	cp 144
	jr c, SetUpScreen
	xor a
	ldh [rLCDC], a
	ld hl, TILES
.clear
	xor a
	ld [hli], a
	ld a, h
	cp HIGH(MAP_END)
	jr nz, .clear

	ld de, Font
.glyph
	ld a, [de]
	inc de
	and a
	jr z, .done
	ld l, a
	ld h, HIGH(TILES) / 16
	REPT 4
		add hl, hl
	ENDR
	ld b, GLYPH_ROWS
.row
	ld a, [de]
	inc de
	ld [hli], a
	ld [hli], a
	dec b
	jr nz, .row
	jr .glyph
.done
	ld a, %11_10_01_00
	ldh [rBGP], a
	ld a, $91
	ldh [rLCDC], a
	ret

; @return b: The buttons that have gone down since the last call
; @clobbers af
ReadPresses:
	ld a, $20
	call .readRow
	swap a
	ld b, a
	ld a, $10
	call .readRow
	or b
	ld b, a
	ld a, $30
	ldh [rP1], a
	ld a, [wHeld]
	cpl
	and b
	push af
	ld a, b
	ld [wHeld], a
	pop bc
	ret
.readRow
	ldh [rP1], a
	REPT 4 ; The lines take a while to settle.
		ldh a, [rP1]
	ENDR
	cpl
	and $0F
	ret

; Needs VBlank.
; @param de: Text that ends in a zero
; @clobbers af, de, hl
ShowText:
	ld hl, MESSAGE
.next
	ld a, [de]
	and a
	ret z
	ld [hli], a
	inc de
	jr .next

; Needs VBlank.
; @clobbers af, de, hl
ShowCount:
	ld de, CountText
	call ShowText
	ld a, [wCount]
	swap a
	call .digit
	ld a, [wCount]
.digit
	and $0F
	add '0'
	ld [hli], a
	ret

; @clobbers af
SendCount:
	ld a, [wCount]
	ldh [rSB], a
	ld a, $81
	ldh [rSC], a
	ret

; Adds to the count and saves it.
; @param a: BCD amount
; @clobbers af, c, de, hl
AddToCount:
	ld hl, wCount
	add [hl]
	daa
	ld [hl], a
	ld e, a
	ld a, SRAM_OPEN
	ld [rRAMG], a
	ld a, [sCopyInUse]
	cpl
	call FindCopy
	ld a, e
	ld [hli], a
	cpl
	ld [hl], a
	ld a, c
	ld [sCopyInUse], a
	xor a
	ld [rRAMG], a
	ret

; Sets wCount from the save, or to zero if there is none.
; @clobbers af, c, hl
LoadCount:
	ld a, SRAM_OPEN
	ld [rRAMG], a
	ld a, [sCopyInUse]
	call FindCopy
	ld a, [hli]
	ld c, a
	xor [hl]
	inc a
	jr z, .valid
	ld c, 0
.valid
	ld a, c
	ld [wCount], a
	xor a
	ld [rRAMG], a
	ret

; @param  a:  Bit 0 chooses a copy
; @return c:  Its number
; @return hl: Its address
; @clobbers af
FindCopy:
	and 1
	ld c, a
	ld hl, sCopies
	ret z
	inc hl
	inc hl
	ret

TitleText:
	db "PRESS START", 0
CountText:
	db "  COUNT  ", 0

; @param \1: Character, which is also its tile number
; @param \2: Five rows of three pixels, an octal digit each
MACRO glyph
	db \1
	FOR ROW, GLYPH_ROWS - 1, -1, -1
		DEF BITS = (\2) >> (3 * ROW)
		db (BITS & 4) * $30 | (BITS & 2) * $18 | (BITS & 1) * $0C
	ENDR
ENDM

Font:
	glyph '0', &75557
	glyph '1', &26227
	glyph '2', &71747
	glyph '3', &71317
	glyph '4', &55711
	glyph '5', &74717
	glyph '6', &74757
	glyph '7', &71122
	glyph '8', &75757
	glyph '9', &75717
	glyph 'A', &25755
	glyph 'C', &34443
	glyph 'E', &74647
	glyph 'N', &65555
	glyph 'O', &25552
	glyph 'P', &65644
	glyph 'R', &65655
	glyph 'S', &34216
	glyph 'T', &72222
	glyph 'U', &55557
	db 0
