; The tape: clearing it as it is reached, and turning the ring so that the
; pointer never meets its physical ends. run.inc has the map.

INCLUDE "compiler/compiler.inc"

EXPORT TAPE_TOP, TAPE_BOTTOM, FIRST_CELL

DEF HALF_TAPE EQU TAPE_CELLS / 2
DEF SWAPS_A_ROUND EQU 10
assert HALF_TAPE % SWAPS_A_ROUND == 0 && HALF_TAPE / SWAPS_A_ROUND < 256

SECTION "InitTape", ROM0
; Clears the pages in use from hSafeFloor up.
; @return hl: Cell 0
; @clobbers af
InitTape::
	ldh a, [hSafeFloor]
	dec a
	ld h, a
	xor a
	ldh [hTapeTurned], a
.nextPage
	call ClearPage
	ld a, h
	cp HIGH(WORKSPACE_END)
	jr nz, .nextPage
	ld hl, FIRST_CELL
	ret

; @param  h: A page
; @return h: The next one
; @clobbers af, l
ClearPage:
	xor a
	ld l, a
.next
	REPT 16
		ld [hli], a
	ENDR
	cp l
	jr nz, .next
	ret

SECTION "RecentreVector", ROM0[$30]
RecentreVector::
	jp RecentreTape

SECTION "RecentreTape", ROM0
; Where generated code goes when a check fails. The `rst` is followed by the slot
; that comes next, in case the code has to make way for the tape.
; @param  hl: The current cell
; @return hl: The same cell, now in the safe zone
; @return a:  0, for a scan to compare with
; @clobbers f
RecentreTape:
	push bc
	push de
	ld d, h
	ld e, l
	ld hl, sp + 4
	ld c, [hl]
	inc hl
	ld b, [hl]
	ld a, [bc]
	inc bc
	ldh [hResume], a
	ld a, [bc]
	inc bc
	ldh [hResume + 1], a
	ld a, b
	ld [hld], a
	ld [hl], c
	ld h, d
	ld l, e
	push bc
	call MakePointerSafe
	pop de

	; The check may only have been out of date, so give it today's floor.
	; Its `cp` is 5 bytes before the `rst` if a `jp` or a scan's step back comes
	; between them, and else 4, after a byte that cannot be taken for one.
	REPT 3 + 5
		dec de
	ENDR
	ld a, [de]
	inc de
	cp OP_CP_N
	jr z, .atOperand
	inc de
.atOperand
	ld a, [de]
	cp HIGH(SAFE_TOP)
	jr z, .done
	ldh a, [hSafeFloor]
	jr c, .patch
	sub HIGH(SAFE_TOP)
.patch
	ld [de], a
.done
	pop de
	pop bc
	xor a
	ret

; Brings the pointer, and the cell on either side of it, into the safe zone. If
; code or tables are in the tape's way, it does not return: the interpreter
; takes over.
; @param  hl: The current cell, at most a guard away from the tape
; @param  hResume: The slot that comes next
; @return hl: The same cell
; @clobbers af, bc, de
MakePointerSafe::
	ld d, h
	ld e, l
	inc de
	ld a, d
	cp HIGH(SAFE_TOP)
	jr nc, .turn
	dec de
	dec de
	ld a, d
	cp HIGH(SAFE_BOTTOM)
	jr nc, GrowTape
.turn
	ld a, HIGH(SAFE_BOTTOM)
	call GrowTape
	fallthrough TurnTape

; Swaps the tape's halves. No program can tell, as the tape is a ring.
; @param  hl: A cell near either end
; @return hl: The same cell, now near the middle
; @clobbers af, bc, de
TurnTape:
	ld de, HALF_TAPE
	ld a, h
	cp HIGH(TAPE_BOTTOM + HALF_TAPE)
	jr c, .haveShift
	ld de, -HALF_TAPE
.haveShift
	add hl, de
	push hl
	ld hl, TAPE_BOTTOM
	ld de, TAPE_BOTTOM + HALF_TAPE
	ld b, HALF_TAPE / SWAPS_A_ROUND
.nextRound
	FOR SWAP_INDEX, SWAPS_A_ROUND
		ld a, [de]
		ld c, [hl]
		ld [hli], a
		ld a, c
		ld [de], a
		IF (TAPE_BOTTOM + HALF_TAPE + SWAP_INDEX) % 2
			inc de
		ELSE
			inc e
		ENDC
	ENDR
	dec b
	jr nz, .nextRound
	pop hl
	ldh a, [hTapeTurned]
	xor 1
	ldh [hTapeTurned], a
	ret

; Takes the safe zone down to a page, if it is not there yet. Like
; MakePointerSafe, it may not return.
; @param a:  The page
; @param hl: The current cell
; @clobbers af, bc, de
GrowTape::
	ld b, a
	ldh a, [hSafeFloor]
	ld c, a
	scf
	sbc b
	ret c
	ld a, b
	ldh [hSafeFloor], a
	ldh a, [hCodeEnd + 1]
	inc a
	cp b
	jr nc, .evict
	ldh a, [hPromisedPage]
	cp b
	jr c, .clear
.evict
	; The pages may hold the interpreter's tables, but never its stack.
	call .clear
	jp Interpret

.clear
	push hl
	ld h, b
	dec h
	dec c
.nextPage
	call ClearPage
	ld a, h
	cp c
	jr nz, .nextPage
	pop hl
	ret
