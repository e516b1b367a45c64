; Turning a ring that is all in the window (travel.asm).

INCLUDE "include/system.inc"

SECTION "Rotation", ROM0
; There are no cells outside the window.
ClearRest::
	ret

; Rotates the window in place, by three reversals.
; @param hl: Index of the cell that is to be first; not 0
; @clobbers af, bc, de, hl
AdvanceWindow::
	ld de, wWindow
	add hl, de
	push hl
	call Reverse
	pop de
	ld hl, wWindow + RING_WINDOW
	call Reverse
	ld de, wWindow
	ld hl, wWindow + RING_WINDOW
	fallthrough Reverse

; @param de: The first byte
; @param hl: Just past the last
; @clobbers af, bc, de, hl
Reverse:
	ld a, l
	sub e
	ld c, a
	ld a, h
	sbc d
	rra
	rr c
	ld b, c ; b = pairs beyond whole pages, a = whole pages.
	dec hl
	inc b
	inc a
	push af
	jr .count
.nextPage
	push af
.swap
	ld a, [de]
	ld c, [hl]
	ld [hld], a
	ld a, c
	ld [de], a
	inc de
.count
	dec b
	jr nz, .swap
	pop af
	dec a
	jr nz, .nextPage
	ret
