; What every source file starts with: the hardware, and the macros and
; constants of the system and console routines.

IF !DEF(SYSTEM_INC)
DEF SYSTEM_INC EQU 1

INCLUDE "include/hardware.inc"

; The background takes its tiles from $8800-$97FF, which leaves $8000-$8FFF in
; one piece for pictures and scratch data.
DEF LCDC_BASE EQU LCDC_ON | LCDC_BG | LCDC_WINDOW_9C00

DEF TILE_RULE        EQU $1E ; A horizontal line.
DEF TILE_PLACEHOLDER EQU $1F ; Stands for bytes 128-255.

; The console's part of the settings byte. With neither Columns bit there are 20.
DEF B_SETTING_40_COLUMNS EQU 3
DEF B_SETTING_80_COLUMNS EQU 4
DEF B_SETTING_PAGING     EQU 5
DEF SETTING_40_COLUMNS EQU 1 << B_SETTING_40_COLUMNS
DEF SETTING_80_COLUMNS EQU 1 << B_SETTING_80_COLUMNS
DEF SETTING_PAGING     EQU 1 << B_SETTING_PAGING
DEF SETTING_COLUMNS  EQU SETTING_40_COLUMNS | SETTING_80_COLUMNS
DEF CONSOLE_SETTINGS EQU SETTING_COLUMNS | SETTING_PAGING

; Values of hInputMode.
DEF INPUT_PAD  EQU 0
DEF INPUT_TEXT EQU 1

; Values of hHostInput.
DEF HOST_ABSENT EQU 0
DEF HOST_BYTE   EQU 1
DEF HOST_END    EQU 2

; Marks that execution runs on into the routine \1.
MACRO fallthrough
	assert @ == \1, "\1 must follow directly"
ENDM

; Has the linker check that the code so far, named \1, is there whatever ROM bank
; is mapped. ROM0 does not promise that: `rgblink -t` stretches it to $7FFF.
MACRO assert_unbanked
	assert BANK(@) == 0 && @ <= BANKED_ROM, STRCAT(\1, " must lie below $4000")
ENDM

; Waits until VRAM is free for the next 16 M-cycles. Interrupts may stay on:
; each handler returns with at least that much free time left.
; @return a: 0
; @clobbers f
MACRO wait_vram
.waitVram\@
	ldh a, [rSTAT]
	and STAT_BUSY
	jr nz, .waitVram\@
ENDM

; Gives the background the shades at hl, one of those in color.asm. Needs VRAM free.
; @clobbers af, c, hl
MACRO set_shades
	ld a, [hli]
	ldh [rBGP], a
	ldh a, [hIsColor]
	and a
	call nz, SetMiddleColors
ENDM

; @clobbers a
MACRO open_sram
	ld a, SRAM_OPEN
	ld [rSRAM_GATE], a
ENDM

; @clobbers a
MACRO lock_sram
	ld a, SRAM_LOCKED
	ld [rSRAM_GATE], a
ENDM

; Loads the register pair \1 from the word at \2.
; @clobbers a
MACRO ld_pair
	ld a, [\2]
	ld LOW(\1), a
	ld a, [\2 + 1]
	ld HIGH(\1), a
ENDM

; Stores the register pair or constant \2 in the word at \1.
; @clobbers a
MACRO st_pair
	ld a, LOW(\2)
	ld [\1], a
	ld a, HIGH(\2)
	ld [\1 + 1], a
ENDM

; Sets carry if the register pair \1 is below the pair or constant \2.
; @clobbers a
MACRO cp_pair
	ld a, LOW(\1)
	sub LOW(\2)
	ld a, HIGH(\1)
	sbc HIGH(\2)
ENDM

; Stores the constant \2 in the HRAM byte \1.
; @clobbers a
MACRO sth
	ld a, \2
	ldh [\1], a
ENDM

; Loads the register pair \1 from the HRAM word \2.
; @clobbers a
MACRO ldh_pair
	ldh a, [\2]
	ld LOW(\1), a
	ldh a, [\2 + 1]
	ld HIGH(\1), a
ENDM

; Stores the register pair or constant \2 in the HRAM word \1.
; @clobbers a
MACRO sth_pair
	ld a, LOW(\2)
	ldh [\1], a
	ld a, HIGH(\2)
	ldh [\1 + 1], a
ENDM

ENDC
