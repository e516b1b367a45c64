; Taking a step's load out of a loop, once the whole body is known. If nothing in the
; body changes a step register before its first load, and the body ends with that
; same step in it, the load can go to the head, where the back edge skips it.

INCLUDE "compiler/compiler.inc"

; So little code holds no `jp` that points into it, and can be moved as it is.
DEF MOVED_BYTES_MOST EQU 100
DEF LOAD_BYTES EQU 2

SECTION "HoistFirstLoads", ROM0
; @param  de: The head of the loop that is closing
; @return de: Just past the loads that were moved there
; @clobbers af, bc
HoistFirstLoads::
	ldh a, [hStepDown]
	assert STEP_UNTOUCHED == 1
	dec a
	jr z, .downDone
	cpl ; Minus the step, as its load has it.
	ld c, LOW(hFirstLoadDown)
	call HoistLoad
.downDone
	ldh a, [hStepUp]
	cp STEP_UNTOUCHED
	ret z
	ld c, LOW(hFirstLoadUp)
	fallthrough HoistLoad

; Moves one load, if it can.
; @param  a:  The operand that it must have
; @param  c:  hFirstLoadDown or hFirstLoadUp
; @param  de: The head
; @return de: Past the load, if it moved
; @clobbers af, bc
HoistLoad:
	ld b, a
	push hl
	ldh a, [c]
	ld l, a
	inc c
	ldh a, [c]
	ld h, a
	ld a, l
	sub e
	ld c, a
	ld a, h
	sbc d
	jr nz, .done
	ld a, c
	cp MOVED_BYTES_MOST + 1
	jr nc, .done
	ld a, [hli]
	ldh [hScratch], a
	ld a, [hld]
	cp b
	jr nz, .done

	; The load of the step up may be in the code that moves.
	push hl
	ldh_pair hl, hFirstLoadUp
	ld a, l
	sub e
	ld e, a
	ld a, h
	sbc d
	jr nz, .otherStays
	ld a, e
	cp c
	jr nc, .otherStays
	REPT LOAD_BYTES
		inc hl
	ENDR
	sth_pair hFirstLoadUp, hl
.otherStays
	pop hl
	assert LOAD_BYTES == 2
	ld d, h
	ld e, l
	inc de
	dec hl
	inc c
	jr .count
.nextByte
	ld a, [hld]
	ld [de], a
	dec de
.count
	dec c
	jr nz, .nextByte
	inc hl
	ldh a, [hScratch]
	emit a, b
	inc de
.done
	pop hl
	ret
