; Unused ROM is $FF, which is `rst $38`: a wild jump ends here, with the save safe.

INCLUDE "include/system.inc"

SECTION "Crash vector", ROM0[$38]
CrashVector:
	di
	jp Crash

SECTION "Crash", ROM0
; Locks SRAM, says so, and never returns.
Crash:
	lock_sram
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
