; The interpreter, for programs whose code does not fit beside their tape. It
; reads the slots where they are, and hands busy loops to the compiler.
;
;   de  the next slot
;   bc  the current cell, always in the safe zone
;   h   HIGH(Handlers)
;   sp  the first slot of each open loop
; SRAM is open, except during input and compiled code.

INCLUDE "runner/interpreter.inc"

; Goes to the next slot's handler, in 8 M-cycles.
MACRO dispatch
	ld a, [de]
	inc de
	ld l, a
	ld l, [hl]
	jp hl
ENDM

; Makes \2 the handler of the slot value \1.
MACRO handler
	ds (\1) - (@ - Handlers), LOW(DoSpace)
	assert HIGH(\2) == HIGH(Handlers)
	db LOW(\2)
ENDM

SECTION "Interpreter", ROM0, ALIGN[8]
Handlers:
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

DoLeft:
	inc c
	jr z, .nextPage
	dispatch
.nextPage
	inc b
	jr CheckPointer

DoRight:
	ld a, c
	dec c
	and a
	jr z, .nextPage
	dispatch
.nextPage
	dec b
	fallthrough CheckPointer

; Goes on with the next slot, once the pointer is in the safe zone.
CheckPointer::
	ldh a, [hSafeFloor]
	dec a
	cp b
	jp nc, Recentre
	ld a, b
	cp HIGH(SAFE_TOP)
	jp nc, Recentre
	fallthrough NextSlot

; Goes on with the next slot.
NextSlot::
	ld h, HIGH(Handlers)
	dispatch

DoOutput:
	push bc
	push de
	ld a, [bc]
	rst ConsolePut
	pop de
	pop bc
	dispatch

DoInput:
	lock_sram
	ld h, b
	ld l, c
	call ReadCell
	open_sram
	jr NextSlot

DoSpace:
	ldh a, [hProgramEnd + 1]
	scf
	sbc d
	jp c, NearEnd
	dispatch

DoOpen:
	ld a, [bc]
	and a
	jp z, SkipLoop
	push de
	dispatch

DoClose:
	ld a, [bc]
	and a
	jp nz, RepeatLoop
	pop af
	dispatch

; DoSpace in the program's last page, where the 0 may be its end.
NearEnd:
	ldh a, [hProgramEnd]
	sub e
	ldh a, [hProgramEnd + 1]
	sbc d
	jp nc, NextSlot
	lock_sram
	ld h, b
	ld l, c
	call EndPass
	open_sram
	ldh_pair de, hProgramStart
	jp NextSlot

Recentre:
	sth_pair hResume, de
	ld h, b
	ld l, c
	fallthrough Resume

; Goes on at hResume, with the loops there already on the stack.
; @param hl: The current cell
Resume:
	call MakePointerSafe
	ld b, h
	ld c, l
	ldh_pair de, hResume
	jp NextSlot

; Takes over a run, whatever was running it, and never returns.
; @param hl: The current cell, at most a guard away from the tape
; @param hResume: The slot that comes next
Interpret::
	ld sp, LOOP_STACK_TOP
	push hl
	call InitSkips
	call ForgetHotLoops
	pop de
	open_sram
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
	jr Resume
