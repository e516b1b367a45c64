; The start of a tiny game to explore. It draws through one solid tile, number 1.

DEF RIGHT  EQU $01
DEF LEFT   EQU $02
DEF UP     EQU $04
DEF DOWN   EQU $08
DEF KEY_A  EQU $10
DEF KEY_B  EQU $20
DEF SELECT EQU $40
DEF START  EQU $80

; Goes on once these keys have been pressed in a row. A wrong one leads back to Play.
MACRO keys
	REPT _NARG
		call NextKey
		cp \1
		jp nz, Play
		SHIFT
	ENDR
ENDM

; Darkens this many cells of the screen.
MACRO draw
	line 144
	fill $9820, \1, 1
ENDM

	lcd_off
	fill $8010, 16, $FF
	fill $9900, 0, 0
	put $9800, 1
	put LCDC, $91
	put IE, 1
	ld e, 0
	jp Play

; Waits for keys to go down.
; @param  e: The keys that were down
; @return e: The keys that are down
; @return a: Those of them that are new
; @clobbers d
NextKey:
	put IFL, 0
	halt
	nop
	put P1, $10
	REPT 4
		ldh a, [P1]
	ENDR
	or $F0
	swap a
	ld d, a
	put P1, $20
	REPT 4
		ldh a, [P1]
	ENDR
	or $F0
	and d
	cpl
	ld d, e
	ld e, a
	xor d
	and e
	jr z, NextKey
	ret

Play:
