; A wide console draws in vScratch, where undo keeps the programs that were
; replaced. For the length of such a run they are parked in WRAM, between the code
; and the tape. They are given up if either needs the room.

INCLUDE "runner/run.inc"

DEF PARKING_END_PAGE EQU $D9

SECTION "Parking state", HRAM
hParkedPage:: db ; The first, or 0 if nothing is parked.

SECTION "Parking", ROM0
; @clobbers af, bc, de, hl
ParkScratch::
	ld_pair hl, wScratchTop
	dec hl
	assert LOW(vScratch) == 0
	ld a, h
	sub HIGH(vScratch) - 1
	ret z
	ld b, a
	ld a, PARKING_END_PAGE
	sub b
	ld c, a
	ld h, a
	ld l, 0
	ld de, vScratch
	call CopyPages
	sth hParkedPage, c
	ret

; Takes back what was parked, unless the tape has reached it. Needs the console closed.
; @clobbers af, b, de, hl
UnparkScratch::
	ldh a, [hParkedPage]
	and a
	ret z
	ld d, a
	ld e, 0
	ldh a, [hSafeFloor]
	cp PARKING_END_PAGE + 1
	jr c, GiveUpParking
	ld a, PARKING_END_PAGE
	sub d
	ld b, a
	ld hl, vScratch
	fallthrough CopyPages

; Copies pages from de to hl, either of which is in VRAM.
; @param b: How many
; @clobbers af, b, de, hl
CopyPages:
	wait_vram
	REPT 2
		ld a, [de]
		ld [hli], a
		inc de
	ENDR
	ld a, l
	and a
	jr nz, CopyPages
	dec b
	jr nz, CopyPages
	ret

; @return f: Z if nothing was parked
; @clobbers a
GiveUpParking::
	ldh a, [hParkedPage]
	and a
	ret z
	call ForgetScratch
	sth hParkedPage, 0
	ret
