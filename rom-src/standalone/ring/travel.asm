; The Brainfuck tape: a ring of RING_CELLS cells, of which RING_WINDOW in a row
; are in WRAM. Generated code keeps hl in that window by coming here whenever
; it finds hl outside the window's middle pages, the zone. The ring is then
; turned, which a program cannot notice.
;
; An "index" counts cells from the start of the window, round the ring. Generated
; code exports the RING_ constants, and keeps 0 in d and $FF in b.

INCLUDE "include/system.inc"
INCLUDE "include/limits.inc"

	workspace
wWindow:: ds WORKSPACE_END - WORKSPACE_START
	assert LOW(wWindow) == 0, "Only high bytes are compared with the zone"
	assert RING_WINDOW <= WORKSPACE_END - WORKSPACE_START

SECTION "Ring turns", HRAM
; How many pages into the zone the last turn put the pointer, and from which
; side. That doubles while a program keeps going one way and halves when it
; comes back, so the window comes to rest on any set of cells that fits.
hTurnPages: db
hTurnSide: db

SECTION "Ring", ROM0
; Clears the tape.
; @return hl, b, d: As generated code starts
; @clobbers af, c, e
StartTape::
	ld hl, wWindow
	ld bc, RING_WINDOW
	xor a
	ldh [hTurnSide], a
	call FillBytes
	ld a, 1
	ldh [hTurnPages], a
	call ClearRest
	jr StartPass

; Turns the ring so that the current cell is where a pass starts.
; @param  hl: The current cell
; @return hl, b, d: As generated code starts
; @clobbers af, c, e
ReturnHome::
	ld de, -WORKSPACE_START & $FFFF
	add hl, de
	ld de, RING_HOME
	call TurnRing
StartPass:
	ld hl, wWindow + RING_HOME
	ld b, $FF
	ld d, 0
	ret

; @param  hl: A cell in the window
; @return hl: The same cell, in the zone
; @clobbers nothing else
Recentre::
	push de
	ld de, 0
	call Travel
	pop de
	ret

; Moves any distance.
; @param  hl: A cell in the window
; @param  de: Cells to the right, fewer than the ring has
; @return hl: The cell there, in the zone
; @return d:  0
; @clobbers e
Travel::
	push af
	ld a, h
	sub HIGH(wWindow)
	ld h, a
	call AddOnRing
	ld a, h
	sub RING_ZONE_PAGE
	cp RING_ZONE_PAGES
	call nc, TurnIntoZone
	ld a, h
	add HIGH(wWindow)
	ld h, a
	ld d, 0
	pop af
	ret

; @param  hl, de: Indices
; @return hl: Their sum, round the ring
; @clobbers af, de
AddOnRing::
	add hl, de
	ld de, -RING_CELLS & $FFFF
	jr c, .wrap
	ld a, l
	sub LOW(RING_CELLS)
	ld a, h
	sbc HIGH(RING_CELLS)
	ret c
.wrap
	add hl, de
	ret

; @param  hl: Index of a cell outside the zone
; @return hl: Its new index, inside
; @clobbers af, de
TurnIntoZone:
	push bc
	ld a, h
	cp RING_ZONE_PAGE
	sbc a
	ld b, a ; b = $FF on the left, 0 on the right.
	ldh a, [hTurnSide]
	cp b
	ld a, b
	ldh [hTurnSide], a
	ldh a, [hTurnPages]
	jr z, .sameSide
	inc a
	srl a
	jr .havePages
.sameSide
	add a
	cp (RING_ZONE_PAGES * 3 + 3) / 4
	jr c, .havePages
	ld a, (RING_ZONE_PAGES * 3 + 3) / 4
.havePages
	ldh [hTurnPages], a
	inc b
	jr z, .fromLeft
	cpl
	add RING_ZONE_PAGES + 2
.fromLeft
	add RING_ZONE_PAGE - 1
	ld d, a
	ld e, $80
	push de
	call TurnRing
	pop hl
	pop bc
	ret

; @param hl: Index of a cell
; @param de: The index that it is to have
; @clobbers af, bc, de, hl
TurnRing:
	call Subtract
	jr nc, .haveDistance
	ld de, RING_CELLS & $FFFF
	add hl, de
.haveDistance
	ld a, h
	or l
	ret z
	jp AdvanceWindow

; @return hl: hl - de
; @return f:  Carry set if that is below 0
; @clobbers a
Subtract::
	ld a, l
	sub e
	ld l, a
	ld a, h
	sbc d
	ld h, a
	ret

SECTION "ReadOrDefault", ROM0
; @param  e: What to give at the end of input
; @return a: The byte
; @clobbers f
ReadOrDefault::
	call ConsoleRead
	ret nc
	ld a, e
	ret
