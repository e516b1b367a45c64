; The interpreter, for a program's first pass, and for programs whose code does
; not fit beside their tape. It hands busy loops to the compiler.
;
;   de  the next slot
;   bc  the current cell, anywhere in the part of the tape that is in use
;   h   HIGH(Handlers)
;   sp  the first slot of each open loop
; If the slots are read from SRAM it is open, except during input, output and
; compiled code.

INCLUDE "runner/interpreter.inc"

; Makes \2 the handler of the slot value \1. Values with none do nothing.
MACRO handler
	ds (\1) - (@ - Handlers), LOW(NextSlot)
	assert HIGH(\2) == HIGH(Handlers)
	db LOW(\2)
ENDM

SECTION "Interpreter", ROM0, ALIGN[8]
Handlers::
	handler 0, DoSpace
	handler '+', DoPlus
	handler ',', DoInput
	handler '-', DoMinus
	handler '.', DoOutput
	handler '<', DoLeft
	handler '>', DoRight
	handler '[', DoOpen
	handler ']', DoClose

DoPlus:
	ld a, [bc]
	inc a
	ld [bc], a
	dispatch

DoMinus:
	ld a, [bc]
	dec a
	ld [bc], a
	dispatch

; Goes on with the next slot.
NextSlot::
	next_slot

DoOutput:
	push bc
	push de
	lock_sram
	ld a, [bc]
	rst ConsolePut
	pop de
	pop bc
	jr Reopen

DoInput:
	lock_sram
	call ConsoleRead
	jr c, Reopen
	ld [bc], a
Reopen:
	open_slots
	jr NextSlot

DoSpace:
	ld a, [de]
	and a
	jp z, TwoZeros
	inc de
	ld l, a
	ld l, [hl]
	jp hl

DoClose:
	ld a, [bc]
	and a
	jp nz, RepeatLoop
	pop af
	dispatch

; Each move passes one place in every page where the tape may end.
DoLeft:
	inc bc
	ld a, c
	cp LOW(TAPE_TOP)
	jr z, AtUpperEdge
	dispatch

DoRight:
	dec bc
	ld a, c
	cp LOW(TAPE_BOTTOM - 1)
	jr z, AtLowerEdge
	dispatch

DoOpen:
	ld a, [bc]
	and a
	jr nz, .enter
	ldh a, [hSkipCacheMask]
	and d
	jp z, SkipByTable
	find_cached
	ld a, [hli]
	xor e
	swap a
	cp CACHED_PAGES_BELOW
	jp nc, SkipUncached
	add d
	ld d, a
	ld e, [hl]
	next_slot
.enter
	push de
	dispatch

AtUpperEdge:
	ld a, b
	cp HIGH(TAPE_TOP)
	jp nz, NextSlot
	dec bc
	dec de
	ld a, HIGH(SAFE_BOTTOM)
	call GrowTapeBefore
	inc de
	ld bc, TAPE_BOTTOM
	jp NextSlot

AtLowerEdge:
	ld a, b
	cp HIGH(TAPE_BOTTOM)
	jr nz, .grow
	ld bc, TAPE_TOP - 1
	jp NextSlot
.grow
	call GrowTapeBefore
	jp NextSlot

; DoSpace when another 0 follows: a run of spaces, or the program's end.
TwoZeros:
	ldh a, [hProgramEnd + 1]
	scf
	sbc d
	jr c, .nearEnd
.spaces
	ld h, d
	ld l, e
	inc hl
	skip_spaces
	ld d, h
	ld e, l
	ld h, HIGH(Handlers)
	ld l, a
	ld l, [hl]
	jp hl
.nearEnd
	ldh a, [hProgramEnd]
	sub e
	ldh a, [hProgramEnd + 1]
	sbc d
	jr nc, .spaces
	lock_sram
	ld h, b
	ld l, c
	call EndPass
	ldh a, [hSkipMethod]
	cp SKIP_BY_READING
	jp z, RunWholeProgram
	ldh_pair de, hProgramStart
	jp Reopen

; GrowTape for the interpreter, which starts again at de if it has to make way.
; @param a: The page
; @clobbers af, hl
GrowTapeBefore:
	push bc
	push de
	ld h, b
	ld l, c
	ld b, a
	sth_pair hResume, de
	ld a, b
	call GrowTape
	pop de
	pop bc
	ret

; Takes over a run, whatever was running it, and never returns. It lays out its
; memory afresh, and finds the open loops by reading the program up to there.
; @param hl: The current cell, at most a guard away from the tape
; @param hResume: The slot that comes next
Interpret::
	ld sp, LOOP_STACK_TOP
	push hl
	call GiveUpParking
	ldh a, [hSkipMethod]
	cp SKIP_BY_READING
	call z, InitHotLoops
	call PlaceSlots
	ld h, a
	lock_sram
	call InitSkips
	call ForgetHotLoops
	sth_pair hTooLong, PROGRAM_SLOTS ; The room for loops may have grown.
	pop de
	open_slots
	ldh_pair hl, hProgramStart
.nextBracket
	call NextBracket
	jr c, .found
	ldh a, [hResume]
	sub l
	ldh a, [hResume + 1]
	sbc h
	jr c, .found
	dec hl
	ld a, [hli]
	cp '['
	jr nz, .closed
	push hl
	jr .nextBracket
.closed
	pop af
	jr .nextBracket
.found
	ld h, d
	ld l, e
	call MakePointerSafe
	ld b, h
	ld c, l
	ldh_pair de, hResume
	jp NextSlot
