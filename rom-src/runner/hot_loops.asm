; Loops that the interpreter has handed to the compiler.
;
; Every few repeats of an interpreted loop, the one at hand is compiled, so busy
; loops are found first and then the loops around them. Compiling is paid for
; from a credit that grows with time, which bounds the cost of a working set
; that does not fit.
;
; Each routine follows a header that chains it into a bucket:
;   dw the loop's first slot
;   dw the next header in the bucket, or 0

INCLUDE "runner/interpreter.inc"

DEF HEADER_SIZE EQU 4
DEF MISSES_A_SAMPLE EQU 8
; Credit counts slots, each of which takes about 150 M-cycles to compile.
DEF FIRST_CREDIT EQU 4096
DEF CREDIT_MOST EQU 8192
DEF CREDIT_A_FRAME EQU 16
DEF COST_OF_A_LOOP EQU 8
DEF FREE_PAGES_LEAST EQU 1

; Points hl at the high byte of the bucket of the loop whose first slot is de.
; @clobbers af
MACRO find_bucket
	assert LOW(wHotBuckets) == 0
	ld a, e
	and HOT_BUCKETS - 1
	add a
	inc a
	ld l, a
	ld h, HIGH(wHotBuckets)
ENDM

; Points hl at the last byte of that loop's header, or jumps to \1 if it has none.
; @clobbers af
MACRO find_hot_loop
	find_bucket
.nextHeader\@
	ld a, [hld]
	and a
	jp z, \1
	ld l, [hl]
	ld h, a
	ld a, [hli]
	cp e
	ld a, [hli]
	inc hl
	jr nz, .nextHeader\@
	cp d
	jr nz, .nextHeader\@
ENDM

SECTION "Hot loops", ROM0
; Carries out a `]` on a cell that is not zero. Takes and keeps the
; interpreter's registers.
RepeatLoop::
	ldh a, [hMissesLeft]
	dec a
	jr z, Sample
	ldh [hMissesLeft], a
.lookUp
	pop de
	push de
	find_hot_loop NextSlot
	inc hl

	push hl
	ld h, b
	ld l, c
	ldh a, [hSafeFloor]
	dec a
	cp h
	jr nc, .unsafe
	ld a, h
	cp HIGH(SAFE_TOP)
	jr c, .safe
.unsafe
	sth_pair hResume, de
	call MakePointerSafe
.safe
	pop bc
	pop de
	call RunCompiledLoop
	open_slots
	ld b, h
	ld c, l
	jp NextSlot

; Compiles the loop on top of the stack, if it is new and can be afforded.
; @param de: Just past its `]`
Sample:
	ldh a, [hSkipMethod]
	cp SKIP_BY_READING
	jp z, RepeatInFirstPass
	ld a, MISSES_A_SAMPLE
	ldh [hMissesLeft], a
	pop hl
	push hl
	push bc
	ld a, e
	sub l
	ld c, a
	ld a, d
	sbc h
	ld b, a
	ld d, h
	ld e, l
	find_hot_loop .isNew
	jr .done
.isNew
	push bc
	call PayForLoop
	pop bc
	jr nz, .done
	push bc
	call TryHotLoop
	pop bc
	jr nc, .done
	; A loop that is most of the program would not fit even in the copy's place.
	ldh a, [hSlotShift]
	and a
	jr z, .makeRoom
	ldh a, [hProgramEnd + 1]
	sub HIGH(SKIP_MEMORY)
	srl a
	cp b
	jr c, .makeRoom
	pop bc
	jp GiveUpCopy
.makeRoom
	call RetryHotLoop
.done
	pop bc
	jp RepeatLoop.lookUp

; @param  bc: A loop's length
; @return f:  Z if it may fit and has been paid for
; @clobbers a, bc, hl
PayForLoop:
	ldh a, [hTooLong]
	sub c
	ldh a, [hTooLong + 1]
	sbc b
	jr c, .refuse
	push de
	ldh a, [hCreditFrame]
	ld e, a
	ldh a, [hFrameCount]
	ldh [hCreditFrame], a
	sub e
	assert CREDIT_A_FRAME == 16
	swap a
	ld d, a
	and $F0
	ld e, a
	xor d
	ld d, a
	ldh_pair hl, hCredit
	ld a, h
	cp HIGH(CREDIT_MOST)
	jr nc, .earned
	add hl, de
.earned
	sth_pair hCredit, hl
	pop de
	ld a, l
	sub c
	ld l, a
	ld a, h
	sbc b
	ld h, a
	jr c, .refuse
	ld bc, -COST_OF_A_LOOP
	add hl, bc
	jr nc, .refuse
	sth_pair hCredit, hl
	xor a
	ret
.refuse
	or 1
	ret

; Drops the other loops for one that TryHotLoop found no room for.
; @param de: Its first slot
; @clobbers af, bc, hl
RetryHotLoop:
	ldh_pair bc, hHotCodeStart
	ldh_pair hl, hCodeEnd
	ld a, l
	xor c
	ld l, a
	ld a, h
	xor b
	or l
	jr z, .tooLong
	call ForgetHotLoops
	call TryHotLoop
	ret nc
.tooLong
	; Loops of nearly the length that fitted are not worth trying either.
	ldh a, [hSource]
	sub e
	ld l, a
	ldh a, [hSource + 1]
	sbc d
	ld h, a
	ld a, l
	ld b, h
	REPT 3
		srl b
		rra
	ENDR
	ld c, a
	ld a, l
	sub c
	ldh [hTooLong], a
	ld a, h
	sbc b
	ldh [hTooLong + 1], a
	ret

; Compiles a loop into the free memory.
; @param  de: Its first slot
; @return f:  Carry set if it did not fit
; @clobbers a, bc, hl
TryHotLoop:
	sth_pair hSource, de
	ldh_pair hl, hCodeEnd
	ld bc, HEADER_SIZE
	add hl, bc
	ld b, h
	ld c, l
	ldh a, [hSafeFloor]
	dec a
	ld h, a
	ld l, 0
	sub b
	ret c
	cp FREE_PAGES_LEAST + 1
	ret c
	push de
	call CompileLoop
	pop de
	ret c

	ldh_pair bc, hCodeEnd
	sth_pair hCodeEnd, hl
	find_bucket
	ld a, [hl]
	ld [hl], b
	dec hl
	push af
	ld a, [hl]
	ld [hl], c
	ld l, a
	pop af
	ld h, a
	ld a, e
	ld [bc], a
	inc bc
	ld a, d
	ld [bc], a
	inc bc
	ld a, l
	ld [bc], a
	inc bc
	ld a, h
	ld [bc], a
	and a
	ret

; Readies the credit when the first pass gives way.
; @clobbers af
InitHotLoops::
	xor a
	ldh [hCopyGivenUp], a
	sth_pair hCredit, FIRST_CREDIT
	ldh a, [hFrameCount]
	ldh [hCreditFrame], a
	ld a, MISSES_A_SAMPLE
	ldh [hMissesLeft], a
	ret

; Drops every compiled loop.
; @clobbers af, bc, hl
ForgetHotLoops::
	ldh_pair hl, hHotCodeStart
	sth_pair hCodeEnd, hl
	ld hl, wHotBuckets
	ld bc, 2 * HOT_BUCKETS
	xor a
	jp FillBytes
