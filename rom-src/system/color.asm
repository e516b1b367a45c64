; What a Game Boy Color needs beyond a DMG.

INCLUDE "include/system.inc"

; One colour, from 5-bit red, green and blue.
MACRO rgb
	dw (\1) | (\2) << 5 | (\3) << 10
ENDM

DEF PAPER EQUS "31, 30, 27"
DEF LIGHT EQUS "31, 21, 11"
DEF DARK  EQUS "26, 10, 3"
DEF INK   EQUS "5, 3, 5"

SECTION "Console model", HRAM
hIsColor:: db ; Not 0 on a Game Boy Color.

; For set_shades: rBGP, and then a Color's colours 1 and 2.
SECTION "Shades", ROM0, ALIGN[4]
TextShades::
	db %11_10_01_00
	rgb {LIGHT}
	rgb {DARK}
LowPlaneShades::
	db %11_00_11_00
	rgb {INK}
	rgb {PAPER}
HighPlaneShades::
	db %11_11_00_00
	rgb {PAPER}
	rgb {INK}
	assert HIGH(@ - 1) == HIGH(TextShades), "They are told apart by the low byte"

SECTION "SetMiddleColors", ROM0
; @param hl: Colours 1 and 2 for the background
; @clobbers af, c, hl
SetMiddleColors::
	ld a, COLOR_AUTO_STEP | 2
	ldh [rBG_COLOR_INDEX], a
	ld c, LOW(rBG_COLOR_DATA)
	REPT 4
		ld a, [hli]
		ldh [c], a
	ENDR
	ret

SECTION "InitColor", ROM0
; Loads the palettes, clears the map attributes and selects double speed. The
; switch is made once, here, because it disturbs a running LCD.
; Needs the LCD off, IE clear and no joypad row chosen.
; @clobbers af, bc, de, hl
InitColor::
	ld a, 1
	ldh [hIsColor], a
	ldh [rWRAM_BANK], a
	ldh [rVRAM_BANK], a
	ld hl, vConsoleMap
	ld bc, 2 * MAP_ROWS * MAP_COLUMNS
	xor a
	call FillBytes
	xor a
	ldh [rVRAM_BANK], a

	ld c, LOW(rBG_COLOR_INDEX)
	call .loadPalette
	ld c, LOW(rOBJ_COLOR_INDEX)
	call .loadPalette

	ldh a, [rSPEED]
	and SPEED_DOUBLE
	ret nz ; A flash cart's menu may leave it on.
	ld a, SPEED_SWITCH
	ldh [rSPEED], a
	stop
	ret

.loadPalette
	ld a, COLOR_AUTO_STEP
	ldh [c], a
	assert rBG_COLOR_DATA == rBG_COLOR_INDEX + 1
	assert rOBJ_COLOR_DATA == rOBJ_COLOR_INDEX + 1
	inc c
	ld hl, FoxPalette
	ld b, FoxPalette.end - FoxPalette
.nextByte
	ld a, [hli]
	ldh [c], a
	dec b
	jr nz, .nextByte
	ret

FoxPalette:
	rgb {PAPER}
	rgb {LIGHT}
	rgb {DARK}
	rgb {INK}
.end
