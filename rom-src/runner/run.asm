; A run, from Start to Start.

INCLUDE "runner/run.inc"

DEF BUSY_AFTER_FRAMES EQU 10
; Then the interpreter starts instead, so that no program waits 1.5 s.
DEF COMPILE_FRAMES_MOST EQU 72
DEF BUSY_ROW EQU 8

SECTION "RunProgram", ROM0
; Runs a program on a fresh tape and console until Start is pressed. Needs SRAM
; locked. Unless it refuses, it ends the frame task and destroys both workspaces.
; @param  hProgramStart, hProgramEnd, hRunMode, hInputMode
; @return f: Carry set if it was refused: the screen is untouched, and de and hl
;            are as CheckBrackets leaves them
; @clobbers af, bc, de, hl
RunProgram::
HookRunStart::
	ldh a, [hFrameCount]
	ldh [hRunStartFrame], a
	ld hl, CheckAndRun
	call CallUntilStart
	ccf
	ret c
	ld hl, 0
	call SetFrameTask
	and a
	ret

; Returns only if the program is refused.
CheckAndRun:
	open_sram
	call CheckBrackets
	lock_sram
	ret c
	call ConsoleOpen
	ld a, HIGH(FIRST_CELL)
	ldh [hSafeFloor], a
	ld hl, WatchCompiling
	call SetFrameTask
	open_sram
	call CompileProgram
	lock_sram
	jr c, .compiled
	ld a, h
	cp HIGH(FIRST_CELL) - 1
	ccf
.compiled
	push af
	sth_pair hCodeEnd, hl
	ld hl, 0
	call SetFrameTask
	ld hl, vConsoleMap + BUSY_ROW * MAP_COLUMNS
	call BlankRow
	call InitTape
	call InitHotLoops
	xor a
	ldh [hSkipCacheMask], a
	ldh [hPromisedPage], a
	pop af
	ld b, $FF
	ld d, 0
	jp nc, wGeneratedCode
	ldh_pair de, hProgramStart
	sth_pair hResume, de
	jp Interpret

; The frame task while the whole program is compiled.
WatchCompiling:
	ldh a, [hRunStartFrame]
	ld b, a
	ldh a, [hFrameCount]
	sub b
	cp BUSY_AFTER_FRAMES
	ret c
	cp COMPILE_FRAMES_MOST
	call nc, CancelCompiling
	ld de, .message
	ld hl, vConsoleMap + BUSY_ROW * MAP_COLUMNS + 4
	jp DrawText
.message
	db "COMPILING...", 0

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
	ld a, 1
	call ConsoleSetLastPanel
.untilStart
	call WaitFrame
	jr .untilStart
.message
	db "FINISHED", TILE_RULE, TILE_RULE, "START:BACK", 0
	assert @ - .message == SCREEN_COLUMNS + 1

SECTION "ReadCell", ROM0
; Carries out `,`. Needs SRAM locked.
; @param hl: The current cell
; @clobbers af
ReadCell::
	call ConsoleRead
	ret c
	ld [hl], a
	ret
