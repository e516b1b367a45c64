; The compiler's driver: one pass over a program whose brackets pair up.

INCLUDE "compiler/compiler.inc"

; Bounds on what one segment and its stop can add, in code and on the stack.
DEF TERM_BYTES_MOST EQU 24
DEF STOP_BYTES_MOST EQU 160
DEF ALWAYS_ENOUGH_PAGES EQU HIGH(MAX_TERMS * TERM_BYTES_MOST + STOP_BYTES_MOST) + 2
DEF UNROLLED_SLOTS_BELOW EQU 2048
; In hSparePages, makes the compiler give up.
DEF OUT_OF_TIME EQU $FF

SECTION "Compile", ROM0
; Compiles the whole program, as code that goes round for ever. Like all of the
; compiler, it needs the slots readable.
; @param  bc: End of the free memory
; @return f:  Carry set if it did not fit
; @return hl: Otherwise the end of the code, which starts at wGeneratedCode
; @clobbers a, bc, de
CompileProgram::
	ld h, b
	ld l, c
	ld [hCallerStack], sp
	ld sp, hl
	ld hl, wGeneratedCode
	ldh_pair de, hProgramStart
	ld b, KNOWN_NOTHING
	xor a
	call InitCompiler
	jr NextSegment

; CompileLoop for hOuterLoop, at wGeneratedCode, with a way into a loop inside it.
; @param  bc: End of the free memory
; @param  de: The first slot of that loop, which is no multiplication or scan
; @return hEntryCode: The start of its body, to call as CompileLoop's code
CompileOuterLoop::
	ld h, b
	ld l, c
	ld [hCallerStack], sp
	ld sp, hl
	push de
	ldh_pair de, hOuterLoop
	ld b, KNOWN_NONZERO
	ld a, 1 << B_ONE_LOOP
	call InitCompiler
	pop de
	sth_pair hEntrySlot, de
	ldh a, [hOuterLoop + 1]
	call ChooseUnrolling
	ld hl, wGeneratedCode
	jp OpenLoop

; Compiles one loop, as a routine to call on a cell that is not zero. That
; returns the slot that comes next in DE.
; @param  de: The loop's first slot, just past its `[`
; @param  bc: Start of the free memory
; @param  hl: End of the free memory
; @return f:  Carry set if it did not fit; hSource then shows how much did
; @return hl: Otherwise the end of the code
; @clobbers af, bc, de
CompileLoop::
	ld [hCallerStack], sp
	ld sp, hl
	ld h, b
	ld l, c
	ld b, KNOWN_NONZERO
	ld a, 1 << B_ONE_LOOP
	call InitCompiler
	jp OpenLoop

; Goes on after a loop.
LoopDone::
	ldh a, [hLoopFlags]
	and 1 << B_ONE_LOOP | 1 << B_IN_LADDER
	jr nz, SpecialLoopDone
	fallthrough NextSegment

NextSegment:
	call ReadSegment
	fallthrough CompileSegment

; Compiles the segment last read, and its stop.
CompileSegment::
	call NeedSpace
	call EmitSegment
	ldh a, [hStop]
	cp '['
	jp z, OpenLoop
	jp nc, CloseLoop
	cp ','
	jr z, .input
	jr nc, .output
	assert STOP_END == 0
	and a
	jr nz, NextSegment

	call EmitMoveToOrigin
	emit OP_CALL, LOW(EndPass), HIGH(EndPass)
	ld c, SIDE_DOWN | SIDE_UP
	ldh_pair de, hProgramStart
	call EmitCheck
	emit OP_JP, LOW(wGeneratedCode), HIGH(wGeneratedCode)
	jr Succeed

.output
	call EmitLoadCell
	emit OP_RST | ConsolePut
	xor a
	ldh [hCpuState], a
	ldh [hStepDown], a
	ldh [hStepUp], a
	jr NextSegment

.input
	call EmitMoveToOrigin
	emit OP_CALL, LOW(ConsoleRead), HIGH(ConsoleRead), OP_JR_C, 1, OP_LD_CELL_A
	xor a
	ldh [hCpuState], a
	ldh [hKnown], a
	jr NextSegment

SpecialLoopDone:
	bit B_ONE_LOOP, a
	jr nz, FinishLoop
	pop de ; Past the `]` of every rung but the first.
	sth_pair hSource, de
	jr NextSegment

FinishLoop:
	call EmitMoveToOrigin
	ldh_pair de, hSource
	emit OP_LD_DE_NN, e, d, OP_RET
	fallthrough Succeed

Succeed:
	and a
	fallthrough LeaveCompiler

; Returns to the compiler's caller, keeping hl and the flags.
LeaveCompiler:
	ld d, h
	ld e, l
	ldh_pair hl, hCallerStack
	ld sp, hl
	ld h, d
	ld l, e
	ret

; Gives up unless the segment last read is sure to fit under the stack.
; @clobbers af, bc, de
NeedSpace::
	ld [hFrameStack], sp
	ldh a, [hSparePages]
	ld b, a
	ldh a, [hFrameStack + 1]
	sub h
	cp b
	ret nc
	assert OUT_OF_TIME == $FF
	inc b
	scf
	jr z, LeaveCompiler

	push hl
	ld bc, STOP_BYTES_MOST
	add hl, bc
	ld c, TERM_BYTES_MOST / 2
	ldh a, [hTermsEnd]
	sub LOW(wTerms)
	jr z, .counted
.count
	add hl, bc
	dec a
	jr nz, .count
.counted
	ldh a, [hFrameStack]
	sub l
	ldh a, [hFrameStack + 1]
	sbc h
	pop hl
	ret nc
	jr LeaveCompiler

; @param a:  hLoopFlags
; @param b:  hKnown
; @param de: The first slot
; @clobbers af, b
InitCompiler:
	ldh [hLoopFlags], a
	sth hKnown, b
	sth_pair hSource, de
	sth hSparePages, ALWAYS_ENOUGH_PAGES
	sth hPointerAt, ORIGIN
	sth hRoomDown, CHECKED_ROOM
	ldh [hRoomUp], a
	xor a
	ldh [hCpuState], a
	ldh [hStepDown], a
	ldh [hStepUp], a
	FOR BYTE, 2
		ldh [hFirstLoadDown + BYTE], a
		ldh [hFirstLoadUp + BYTE], a
	ENDR
	ldh [hUnrollNext], a
	ldh [hEarlyExit + 1], a
	ldh [hNoLadderBefore], a
	ldh [hNoLadderBefore + 1], a
	ldh [hEntrySlot + 1], a
	ldh [hEntryCode + 1], a
	ldh a, [hProgramStart + 1]
	fallthrough ChooseUnrolling

; Only short code can spare the bytes.
; @param a: The page on which the slots that have to fit begin
; @clobbers af, b
ChooseUnrolling:
	ld b, a
	ldh a, [hProgramEnd + 1]
	sub b
	cp HIGH(UNROLLED_SLOTS_BELOW)
	sbc a
	ldh [hUnrolling], a
	ret

; Makes a compilation in progress give up. For use from a frame task.
; @clobbers a
CancelCompiling::
	sth hSparePages, OUT_OF_TIME
	ret
