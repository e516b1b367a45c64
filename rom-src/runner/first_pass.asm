; The first pass over a program, which begins at once. Most code outside loops runs
; only that one time, and interpreting it is several times quicker than compiling.
;
; So the interpreter runs with no tables. It carries out multiplications and scans
; whole, and when any other loop repeats, the outermost open loop is compiled and
; entered where the run has got to. That code is dropped when the loop ends.

INCLUDE "runner/interpreter.inc"
INCLUDE "compiler/compiler.inc"

SECTION "First pass", ROM0
; Interprets from a slot outside all loops, and never returns.
; @param de: The slot
; @param hl: The current cell
RunFirstPass::
	ld sp, LOOP_STACK_TOP
	sth_pair hCodeEnd, LOOP_STACK_TOP
	ld b, h
	ld c, l
	sth hSkipMethod, SKIP_BY_READING
	; These three turn every repeat and every skip away from the quick ways.
	sth hMissesLeft, 1
	call UseNoSkipTable
	xor a
	ldh [hSkipCacheMask], a
	ldh [hPromisedPage], a
	open_slots
	jp NextSlot

; RepeatLoop for the first pass.
RepeatInFirstPass::
	pop hl
	push hl
	push de
	sth_pair hSource, hl
	sth_pair hResume, hl
	ld h, b
	ld l, c
	call ReadSegment
	ldh a, [hStop]
	cp ']'
	jr nz, RunOuterLoop
	ldh a, [hNetMove]
	sub ORIGIN
	ld c, a
	ldh a, [hOriginAdd]
	jr nz, .moves
	rra
	jr nc, RunOuterLoop
	call Multiply
	jr .ended
.moves
	and a
	jr nz, RunOuterLoop
	ldh a, [hTermsEnd]
	cp LOW(wTerms)
	jr nz, RunOuterLoop
	call Scan
.ended
	pop de
	pop af
	ld b, h
	ld c, l
	jp NextSlot

; Compiles the outermost open loop, and enters it at the start of the innermost.
; @param hl: The current cell
; @param hResume: The innermost's first slot
RunOuterLoop:
	ld_pair de, LOOP_STACK_TOP - 2
	sth_pair hOuterLoop, de
	compile_or_interpret CompileOuterLoop
	ldh_pair bc, hEntryCode
	call RunCompiledLoop
	jp RunFirstPass

; Runs a compiled loop, with SRAM locked.
; @param  bc: Its code
; @param  hl: The current cell, in the safe zone
; @return de: The slot that comes next
; @return hl: The current cell
RunCompiledLoop::
	lock_sram
	push bc
	ld b, $FF
	ld d, 0
	ret

; Finishes the multiplying loop whose segment was last read.
; @param  hl: Its counter
; @return hl: The same cell
; @clobbers af, bc, de
Multiply:
	ldh a, [hTermsEnd]
	cp LOW(wTerms)
	jr z, .done
	call MakePointerSafe
	ldh a, [hOriginAdd]
	inc a
	call nz, ScaleFactors
	ld de, wTerms
.nextTerm
	push hl
	ld a, [de]
	inc e
	ld b, [hl]
	push bc
	sub ORIGIN
	ld c, a
	sbc a
	ld b, a
	add hl, bc
	pop bc
	ld a, [de]
	inc e
	ld c, a
	ld a, [hl]
.nextBit
	srl c
	jr nc, .added
	add b
.added
	sla b
	inc c
	dec c
	jr nz, .nextBit
	ld [hl], a
	pop hl
	ldh a, [hTermsEnd]
	cp e
	jr nz, .nextTerm
.done
	ld [hl], 0
	ret

; Finishes a scan, with SRAM locked, as one may never end.
; @param  c:  Its stride, as a signed byte
; @param  hl: A cell that is not zero
; @return hl: The zero
; @clobbers af, bc, de
Scan:
	lock_sram
	ld a, c
	add a
	sbc a
	ld b, a
.recentre
	push bc
	call MakePointerSafe
	pop bc
	ldh a, [hSafeFloor]
	ld d, a
.test
	ld a, [hl]
	and a
	jr z, .found
	add hl, bc
	ld a, h
	cp d
	jr c, .recentre
	cp HIGH(SAFE_TOP)
	jr c, .test
	jr .recentre
.found
	open_slots
	ret
