; From the boot ROM's hand-over to Main. A flash cart's menu may have run
; first, so nothing is assumed but register A.

INCLUDE "include/system.inc"

DEF STACK_SIZE EQU 128
DEF IDENTITY_SHADES EQU %11_10_01_00

SECTION "Stack", WRAM0[$C000]
wStack:: ds STACK_SIZE
.top::

SECTION "Header", ROM0[$100]
EntryPoint:
	di
	jp Boot
	ds $150 - @, 0 ; Filled in by rgbfix.

; Puts the console into a known state and enters Main with the font loaded, the
; rest of VRAM blank, SRAM locked, the LCD off and interrupts on.
; @param a: BOOT_A_COLOR on a Game Boy Color
Boot:
	ld sp, wStack.top
	ld b, a
	xor a
	ldh [rIE], a
	ldh [rSOUND_POWER], a
	ldh [hIsColor], a
	assert SRAM_LOCKED == 0
	ld [rSRAM_GATE], a
	ld [rSRAM_BANK], a
	; A mapper that ignores A12 takes this for bank 0, so the low byte comes last.
	ld [rROM_BANK_HIGH], a
	inc a
	ld [rROM_BANK], a
	assert_unbanked "Boot"
	ld a, JOYP_NONE
	ldh [rJOYP], a
	call LcdOff

	ld a, b
	cp BOOT_A_COLOR
	call z, InitColor
	ld a, IDENTITY_SHADES
	ldh [rOBP0], a
	ldh [rOBP1], a
	call InitVideo
	call InitMarkers
	call InitFrame
	call InitConsole
	call InitInput

	; The LY interrupt stays silent until a wide console gives it a line.
	sth rLYC, LY_NEVER
	sth rSTAT, STAT_ON_LYC
	xor a
	ldh [rIF], a
	ld a, INT_VBLANK | INT_STAT
	ldh [rIE], a
	ei
	jp Main
