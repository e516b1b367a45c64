; Boot ROM for the monochrome Game Boy. It takes a frame.

INCLUDE "boot.inc"

DEF HEADER_CHECKSUM EQU $014D

; These two delays put the PPU and DIV in the phase that they have on a console at $0100.
DEF LCD_TO_DIV_CYCLES EQU 6543
DEF DIV_TO_END_CYCLES EQU 10971
; And this one does the same for the link cable's clock, which a write to DIV does not reset.
DEF SERIAL_PHASE_CYCLES EQU 64

SECTION "Boot", ROM0[$0000]
Boot:
	common_setup
	delay SERIAL_PHASE_CYCLES
	store rLCDC, LCD_AND_BACKGROUND_ON
	delay LCD_TO_DIV_CYCLES
	ldh [rDIV], a
	delay DIV_TO_END_CYCLES

	; The flags are those of adding the header checksum to its negative.
	ld hl, HEADER_CHECKSUM
	xor a
	sub [hl]
	add [hl]
	ld bc, $0013
	ld de, $00D8
	hand_over $01
