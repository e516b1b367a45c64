; Unused ROM is $FF, which is `rst $38`: a wild jump ends here, with the save safe.

INCLUDE "include/system.inc"

SECTION "Crash vector", ROM0[$38]
CrashVector:
	di
	jr Crash

; A wild write may have changed the ROM bank, so this is pinned below the header.
SECTION "Crash", ROM0[$50]
; Locks SRAM, says so, and never returns.
Crash:
	lock_sram
	ld a, 1
	ld [rROM_BANK], a
	assert_unbanked "Crash"
	jp ShowCrash

SECTION "ShowCrash", ROM0
ShowCrash:
	ld sp, wStack.top
	call LcdOff
	call InitVideo
	ld de, .message
	ld hl, vConsoleMap + 8 * MAP_COLUMNS
	call DrawText
	call LcdOn
.forever
	jr .forever
.message
	db "CRASHED: SWITCH OFF", 0
