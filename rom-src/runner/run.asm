; A run, from Start to Start.

INCLUDE "runner/run.inc"

DEF BUSY_AFTER_FRAMES EQU 10
; Then the interpreter starts instead, so that no program stands still for 1.5 s.
DEF COMPILE_FRAMES_MOST EQU 72

SECTION "RunProgram", ROM0
; Runs a program on a fresh tape and console until Start is pressed. Needs SRAM
; locked. Unless it refuses, it ends the frame task and destroys both workspaces.
; @param  hProgramStart, hProgramEnd, hRunMode, hInputMode, wRunSettings
; @return f: Carry set if it was refused: the screen is untouched, and de and hl
;            are as CheckBrackets leaves them
; @clobbers af, bc, de, hl
RunProgram::
HookRunStart::
	xor a
	ldh [hParkedPage], a
	ld hl, CheckAndRun
	call CallUntilStart
	ccf
	ret c
	ld hl, 0
	call SetFrameTask
	call ConsoleClose
	call UnparkScratch
	and a
	ret

; Returns only if the program is refused.
CheckAndRun:
	call ChooseSlotGate
	ld [rSRAM_GATE], a
	call CheckBrackets
	lock_sram
	ret c
	ld [hRunStack], sp
	ld hl, 0
	call SetFrameTask
	sth hSafeFloor, HIGH(FIRST_CELL)
	ld a, [wRunSettings]
	and SETTING_COLUMNS
	call nz, ParkScratch
	ld a, [wRunSettings]
	call ConsoleOpen
	xor a
	ldh [hSlotShift], a
	call InitTape
	ldh_pair de, hProgramStart
	jp RunFirstPass

; Compiles the whole program for its later passes, and runs that. Never returns.
; @param hl: The current cell
RunWholeProgram::
	ldh_pair de, hProgramStart
	sth_pair hResume, de
	compile_or_interpret CompileProgram
	ld bc, wGeneratedCode
	jp RunCompiledLoop

; Compiles into all the memory that the tape leaves, with a sign if that takes long.
; @param  hl: CompileProgram or CompileOuterLoop
; @return f:  Carry set if it did not fit, or ran out of time
; @clobbers a, bc, de, hl
CompileWatched::
	ldh_pair de, hResume
	push de
	push hl
	; The keyboard, if it is up, has the panel and the frame task.
	ldh a, [hWindowY]
	sub SCREEN_HEIGHT
	ldh [hKeyboardIsUp], a
	ldh a, [hFrameCount]
	ldh [hCompileStartFrame], a
	ld hl, WatchCompiling
	call z, SetFrameTask
	open_slots
.compile
	ldh a, [hSafeFloor]
	dec a
	ld b, a
	ldh a, [hParkedPage]
	dec a
	cp b
	jr nc, .haveEnd
	inc a
	ld b, a
.haveEnd
	ld c, 0
	pop hl
	pop de
	push de
	push hl
	call CallHl
	jr nc, .ended
	call GiveUpParking
	jr nz, .compile
	scf
.ended
	pop de
	pop de
	push af
	sth_pair hResume, de
	sth_pair hCodeEnd, hl
	ldh a, [hKeyboardIsUp]
	and a
	jr nz, .done
	ld hl, 0
	call SetFrameTask
	sth hWindowY, SCREEN_HEIGHT
.done
	pop af
	ret

; The frame task while CompileWatched works.
WatchCompiling:
	ldh a, [hCompileStartFrame]
	ld b, a
	ldh a, [hFrameCount]
	sub b
	cp COMPILE_FRAMES_MOST
	jp nc, CancelCompiling
	cp BUSY_AFTER_FRAMES
	ret nz
	sth hWindowY, SCREEN_HEIGHT - TILE_PIXELS
	ld de, .message
	ld hl, vPanelMap
	jp DrawText
.message
	db "COMPILING..."
	ds SCREEN_COLUMNS - (@ - .message), TILE_RULE
	db 0

SECTION "EndPass", ROM0
; Returns if the program is to go round again. Needs SRAM locked.
; @param hl: The current cell
; @clobbers af
EndPass::
HookPassEnd::
	ldh a, [hRunMode]
	assert RUN_REPEAT == 0
	and a
	ret z
	ld de, .message
	ld hl, vPanelMap
	call DrawText
	call ConsoleSetLastRow
.untilStart
	call WaitFrame
	jr .untilStart
.message
	db "FINISHED", TILE_RULE, TILE_RULE, "START:BACK", 0
	assert @ - .message == SCREEN_COLUMNS + 1
