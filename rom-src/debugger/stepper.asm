; The debugger's interpreter: one operator at a time, straight from the slots.

INCLUDE "include/ui.inc"

	workspace
; Local labels, or a profile would name the code that a run puts here after them.
wDebugger:: ds SCREEN_BYTES ; wScreen
.tape:: ds TAPE_CELLS
.end::

	fast_workspace
hDebugSlot:: dw ; The operator to run next, or wProgramEnd at the end of a pass.
hDebugCell:: dw
hDebugCursor:: dw
hDebugStopped:: db ; Not 0 once Start has asked for a stop.

SECTION "Stepper", ROM0
; Clears the tape and goes to the first operator.
; @clobbers af, bc, de, hl
ResetStepper::
	ld hl, wDebugger.tape
	sth_pair hDebugCell, hl
	ld bc, TAPE_CELLS
	xor a
	call FillBytes
	fallthrough BeginPass

BeginPass:
	ld hl, sSlots
	jr GoToOperator

; Runs one operator, or at the end of a pass starts another if Run says so.
; Start breaks off a wait for input, which leaves the `,` still to be run.
; @clobbers af, bc, de, hl
Step::
	call IsFinished
	ret z
	ldh_pair hl, hDebugSlot
	open_sram
	ld b, [hl]
	lock_sram
	ld a, b
	ld hl, Operators
	call FindKeyAction
	jr z, BeginPass
	ldh_pair de, hDebugCell
	call CallHl
	ret c
	ldh_pair hl, hDebugSlot
	inc hl
GoToOperator:
	call NextOperator
	sth_pair hDebugSlot, hl
	ret

; @param  hl: A slot
; @return hl: The first operator from there on, or else wProgramEnd
; @clobbers af, de
NextOperator::
	ld_pair de, wProgramEnd
	cp_pair hl, de
	jr nc, .ended
	open_sram
.skipSpace
	ld a, [hli]
	and a
	jr z, .skipSpace
	dec hl
	lock_sram
	ret
.ended
	ld h, d
	ld l, e
	ret

; @return f: Z at the end of a pass
; @clobbers a, hl
IsPassOver::
	ld hl, wProgramEnd
	ldh a, [hDebugSlot]
	cp [hl]
	ret nz
	inc hl
	ldh a, [hDebugSlot + 1]
	cp [hl]
	ret

; @return f: Z if there is nothing more to run
; @clobbers a, hl
IsFinished::
	ldh a, [hRunMode]
	cp RUN_ONCE
	ret nz
	jr IsPassOver

; @param  de: A cell
; @return de: The next, round the end of the tape
; @clobbers af
CellAfter::
	inc de
	cp_pair de, wDebugger.end
	ret c
	ld de, wDebugger.tape
	ret

; @param  de: A cell
; @return de: The one before, round the start of the tape
; @clobbers af
CellBefore::
	dec de
	cp_pair de, wDebugger.tape
	ret nc
	ld de, wDebugger.end - 1
	ret

; Notes in hDebugStopped whether Start is down.
; @return f: NZ if a stop has been asked for
; @clobbers a
WatchStart::
	ldh a, [hPadHeld]
	and PAD_START
	jr z, .noted
	ldh [hDebugStopped], a
.noted
	ldh a, [hDebugStopped]
	and a
	ret

; Each is called with de = the cell, and sets carry if it has not run.
Operators:
	on_key '+', StepIncrement
	on_key '-', StepDecrement
	on_key '>', StepMoveRight
	on_key '<', StepMoveLeft
	on_key ']', StepCloseLoop
	on_key '[', StepOpenLoop
	on_key '.', StepOutput
	on_key ',', StepInput
	db 0

StepIncrement:
	ld a, [de]
	inc a
	jr StoreCell

StepDecrement:
	ld a, [de]
	dec a
StoreCell:
	ld [de], a
	and a
	ret

StepMoveRight:
	call CellAfter
	jr StorePointer

StepMoveLeft:
	call CellBefore
StorePointer:
	sth_pair hDebugCell, de
	and a
	ret

StepOpenLoop:
	ld a, [de]
	and a
	ret nz
	jr GoToPartner

StepCloseLoop:
	ld a, [de]
	and a
	ret z
GoToPartner:
	ldh_pair hl, hDebugSlot
	open_sram
	call BeginSeek
.seek
	call WatchStart
	call SeekPartner
	jr nz, .seek
	lock_sram
	sth_pair hDebugSlot, hl
	ret

StepOutput:
	ld a, [de]
	rst ConsolePut
	and a
	ret

StepInput:
	ld hl, .read
	call CallUntilStart
	sbc a
	ldh [hDebugStopped], a
	ret
.read
	call ConsoleRead
	ret c
	ld b, a
	ldh_pair hl, hDebugCell
	ld [hl], b
	ret
