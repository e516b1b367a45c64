; The VBlank interrupt: the picture's updates, the joypad, and breaking off with Start.

INCLUDE "include/system.inc"

SECTION "Frame state", HRAM
hFrameCount:: db
hPadHeld:: db
hFrameTask: dw ; High byte 0: none.
hBreakStack: dw ; High byte 0: Start is an ordinary key.

SECTION "VBlank vector", ROM0[$40]
VBlankVector:
	push af
	push bc
	ld a, JOYP_BUTTONS
	jp VBlank

SECTION "VBlank", ROM0
; Preserves every register, and ends inside VBlank: wait_vram relies on that.
VBlank:
	; The other work doubles as the time that the pad's lines need to settle.
	ldh [rJOYP], a
	ldh a, [hLcdc]
	ldh [rLCDC], a
	ldh a, [hScrollY]
	ldh [rSCY], a
	ldh a, [hWindowY]
	ldh [rWY], a
	ldh a, [rJOYP]
	ld b, a
	ld a, JOYP_DPAD
	ldh [rJOYP], a
	swap b
	ldh a, [hFrameCount]
	inc a
	ldh [hFrameCount], a
	ldh a, [hConsoleColumn]
	ld c, a
	ldh a, [hShownColumn]
	cp c
	call nz, ShowConsole
	ldh a, [hPadHeld]
	cpl
	ld c, a
	ldh a, [rJOYP]
	xor b
	and PAD_DPAD
	xor b
	cpl
	ldh [hPadHeld], a
	and c
	ld c, a ; c = keys that went down in this frame.
	ld a, JOYP_NONE
	ldh [rJOYP], a

	bit B_PAD_START, c
	jr nz, .startPressed
.noBreak
	ldh a, [hFrameTask + 1]
	and a
	jr nz, .runTask
.done
	pop bc
	pop af
	reti

.runTask
	push de
	push hl
	ld h, a
	ldh a, [hFrameTask]
	ld l, a
	call CallHl
	pop hl
	pop de
	jr .done

.startPressed
	ldh a, [hBreakStack + 1]
	and a
	jr z, .noBreak
	ldh_pair hl, hBreakStack
	ld sp, hl
	lock_sram
	xor a
	ldh [hBreakStack + 1], a
	scf
	reti

SECTION "CallHl", ROM0
; Lets `call` reach the routine at hl.
CallHl::
	jp hl

SECTION "InitFrame", ROM0
; @clobbers af
InitFrame::
	xor a
	ldh [hFrameCount], a
	ldh [hFrameTask + 1], a
	ldh [hBreakStack + 1], a
	ldh [hPadHeld], a
	ret

SECTION "SetFrameTask", ROM0
; Has a routine called at every VBlank, with c = the keys that just went down.
; It may clobber af, bc, de and hl, and must take under 750 M-cycles.
; @param hl: The routine, or 0 for none
; @clobbers af
SetFrameTask::
	xor a
	ldh [hFrameTask + 1], a ; Never a mixture of two addresses.
	sth_pair hFrameTask, hl
	ret

SECTION "CallUntilStart", ROM0
; Calls a routine, and abandons it wherever it is when Start goes down. It may
; move the stack, and must keep interrupts on. Calls do not nest.
; @param  hl: The routine
; @return f:  Carry set if Start ended it; SRAM is then locked
; @clobbers af, bc, de, hl
CallUntilStart::
	di
	ld [hBreakStack], sp
	ei
	call CallHl
	xor a
	ldh [hBreakStack + 1], a
	ret

SECTION "WaitFrame", ROM0
; Sleeps until the VBlank handler has run. Needs the LCD on and SRAM locked.
; @clobbers nothing
WaitFrame::
	push af
.sleep
	halt
	ldh a, [rSTAT]
	and STAT_MODE
	cp STAT_MODE_VBLANK
	jr nz, .sleep
	pop af
	ret
