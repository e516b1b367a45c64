; Boot ROM for the Game Boy Color. It takes about a frame.

INCLUDE "boot.inc"

DEF HEADER_CGB_FLAG EQU $0143

DEF AUTO_INCREMENT EQU $80
DEF PALETTE_BYTES  EQU 8
DEF DMG_MODE       EQU $04

; These delays put the PPU and DIV in the phase that they have on a console at $0100. It hands over
; to a monochrome game a little later, having had its palettes to load.
DEF LCD_TO_DIV_CYCLES       EQU 14495
DEF DIV_TO_END_CYCLES       EQU 1921
DEF MONOCHROME_EXTRA_CYCLES EQU 259
; And this one does the same for the link cable's clock, which a write to DIV does not reset.
DEF SERIAL_PHASE_CYCLES EQU 64

SECTION "Boot", ROM0[$0000]
Boot:
	common_setup
	xor a
	ldh [rSVBK], a

	; Background palettes start white, so a Color game that loads none shows nothing.
	store rBCPS, AUTO_INCREMENT
	ldh [rOCPS], a
	ld b, 8 * PALETTE_BYTES / 2
.white
	store rBCPD, $FF
	store rBCPD, $7F
	dec b
	jr nz, .white

	delay SERIAL_PHASE_CYCLES
	store rLCDC, LCD_AND_BACKGROUND_ON
	delay LCD_TO_DIV_CYCLES
	ldh [rDIV], a
	delay DIV_TO_END_CYCLES

	ld a, [HEADER_CGB_FLAG]
	bit 7, a
	jr z, .monochrome
	ldh [rKEY0], a
	xor a
	ldh [rOCPD], a ; The one byte of the object palettes that a console sets.
	ld de, $FF56
	ld hl, $000D
	jr .start

.monochrome
	store rP1, $30 ; A console has read the buttons, which choose the colours.
	ld c, LOW(rBCPD)
	ld hl, BackgroundColors
	call LoadPalette
	ld c, LOW(rOCPD)
	REPT 2
		ld hl, ObjectColors
		call LoadPalette
	ENDR
	store rKEY0, DMG_MODE
	store rOPRI, 1 ; Objects overlap in order of X, as on a DMG.
	delay MONOCHROME_EXTRA_CYCLES
	ld de, $0008
	ld hl, $007C

.start
	ld bc, $0000
	xor a
	hand_over $11

SECTION "Palettes", ROM0[$00D0]
; @param c:  Low byte of a palette data register
; @param hl: Four colours
; @clobbers a, b, hl, f
LoadPalette:
	ld b, PALETTE_BYTES
.byte
	ld a, [hli]
	ldh [c], a
	dec b
	jr nz, .byte
	ret

; The colours that a console gives to a monochrome game that it does not know.
BackgroundColors:
	dw $7FFF, $1BEF, $6180, $0000
ObjectColors:
	dw $7FFF, $421F, $1CF2, $0000
