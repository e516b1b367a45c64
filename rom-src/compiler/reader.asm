; Stage 1: from slots to segments. All of it needs SRAM open.

INCLUDE "compiler/compiler.inc"

SECTION "ReadSegment", ROM0
; Reads `+-<>` up to and including the next stop.
; @param  hSource: First slot; moves on past what was read
; @return hOriginAdd: What is added to the cell on which the segment starts
; @return wTerms, hTermsEnd: The other cells changed, in order
; @return hNetMove, hStop
; @clobbers af, bc, de
ReadSegment::
	push hl
	ldh_pair hl, hSource
	ld de, wTerms
	ld b, ORIGIN
	xor a
	ldh [hOriginAdd], a
.next
	ld a, [hli]
.classify
	cp '<'
	jr c, .notMove
	jr z, .up
	cp '>'
	jr z, .down
.stop
	ldh [hStop], a
	ld a, b
	ldh [hNetMove], a
	ld a, e
	ldh [hTermsEnd], a
	sth_pair hSource, hl
	pop hl
	ret

.down
	ld c, a
.downAgain
	REPT 2
		dec b
		jr z, .tooFarDown
		ld a, [hli]
		cp c
		jr nz, .classify
	ENDR
	jr .downAgain
.up
	ld c, a
.upAgain
	REPT 2
		inc b
		jr z, .tooFarUp
		ld a, [hli]
		cp c
		jr nz, .classify
	ENDR
	jr .upAgain

.tooFarDown
	ld b, ORIGIN - MAX_REACH + 1
.tooFarUp
	assert ORIGIN + MAX_REACH == 255
	dec b
	dec hl
.full
	ld a, STOP_FULL
	jr .stop

.notMove
	ld c, 0
	cp '-'
	jr z, .minus
	cp '+'
	jr z, .plus
	jr nc, .stop
	ldh a, [hProgramEnd]
	sub l
	ldh a, [hProgramEnd + 1]
	sbc h
	jr nc, .next ; A space.
	assert STOP_END == 0
	xor a
	jr .stop

.minus
	dec c
	ld a, [hli]
	cp '-'
	jr z, .minus
	cp '+'
	jr nz, .addTerm
.plus
	inc c
	ld a, [hli]
	cp '+'
	jr z, .plus
	cp '-'
	jr z, .minus
.addTerm
	dec hl
	ld a, b
	cp ORIGIN
	jr z, .addToOrigin
	ld [de], a
	ld a, c
	and a
	jp z, .next
	assert HIGH(wTerms) == HIGH(wTerms.end)
	inc e
	ld [de], a
	inc e
	ld a, e
	cp LOW(wTerms.end)
	jp nz, .next
	jr .full
.addToOrigin
	ldh a, [hOriginAdd]
	add c
	ldh [hOriginAdd], a
	jp .next

SECTION "ReadAdditions", ROM0
; Reads the `+` and `-` that come next, if any.
; @param  hSource: Moves on past them
; @return c: Their sum
; @clobbers af, de
ReadAdditions::
	ldh_pair de, hSource
	ld c, 0
	jr .look
.minus
	dec c
	dec c
.plus
	inc c
	inc de
.look
	ld a, [de]
	cp '+'
	jr z, .plus
	cp '-'
	jr z, .minus
	sth_pair hSource, de
	ret

SECTION "FindLoopEnd", ROM0
; @param  hl: A slot inside a loop, and inside none of its inner ones
; @return hl: Just past the loop's `]`
; @clobbers af, bc
FindLoopEnd::
	assert MAX_NESTING <= 256
	ld bc, '[' ; b = depth.
.deeper
	inc b
.next
	read_to_bracket .bracket
	jr .next
.bracket
	jr z, .deeper
	dec b
	jr nz, .next
	ret
