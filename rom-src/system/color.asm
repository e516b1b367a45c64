; What a Game Boy Color needs beyond a DMG.

INCLUDE "include/system.inc"

; One colour, from 5-bit red, green and blue.
MACRO rgb
	dw (\1) | (\2) << 5 | (\3) << 10
ENDM

SECTION "InitColor", ROM0
; Loads the palettes, clears the map attributes and selects double speed. The
; switch is made once, here, because it disturbs a running LCD.
; Needs the LCD off, IE clear and no joypad row chosen.
; @clobbers af, bc, de, hl
InitColor::
	ld a, 1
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
	rgb 31, 30, 27
	rgb 31, 21, 11
	rgb 26, 10, 3
	rgb 5, 3, 5
.end
