; Boot ROM for the monochrome Game Boy. It takes little over a frame.

INCLUDE "boot.inc"

DEF HEADER_LOGO     EQU $0104
DEF HEADER_LOGO_END EQU $0134
DEF HEADER_CHECKSUM EQU $014D

DEF LOGO_TILES EQU $8010
DEF LOGO_MAP   EQU $9904
DEF LOGO_WIDTH EQU 12 ; In tiles.

; These two delays put the PPU and DIV in the phase that they have on a console at $0100.
DEF LCD_TO_DIV_CYCLES EQU 6543
DEF DIV_TO_END_CYCLES EQU 10971

; @param \1: M-cycles to wait
; @clobbers a, bc, f
MACRO delay
	ld bc, ((\1) - 2) / 7
.loop\@
	dec bc
	ld a, b
	or c
	jr nz, .loop\@
	ds ((\1) - 2) % 7, 0 ; nop
ENDM

SECTION "Boot", ROM0[$0000]
Boot:
	common_setup

	; A console leaves the picture from the cartridge's header in VRAM at twice its size. A game
	; that forgets to clear VRAM shows it, so it has to be there.
	ld de, HEADER_LOGO
	ld hl, LOGO_TILES
.logoByte
	ld a, [de]
	ld c, a
	REPT 2
		REPT 4
			sla c
			rla
			rrca ; These two copy the new bit back into carry.
			rlca
			rla
		ENDR
		ld [hli], a
		inc l
		ld [hli], a
		inc hl
	ENDR
	inc e
	ld a, e
	cp LOW(HEADER_LOGO_END)
	jr nz, .logoByte

	ld hl, LOGO_MAP
	ld a, 1
.topRow
	ld [hli], a
	inc a
	cp 1 + LOGO_WIDTH
	jr nz, .topRow
	ld l, LOW(LOGO_MAP + 32)
.bottomRow
	ld [hli], a
	inc a
	cp 1 + 2 * LOGO_WIDTH
	jr nz, .bottomRow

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
