; The tape that starts one cell long and grows. hl is the current cell.

INCLUDE "include/system.inc"
INCLUDE "include/limits.inc"

EXPORT DEF GROWING_CELLS EQU WORKSPACE_END - WORKSPACE_START

	workspace
wGrowingTape:: ds GROWING_CELLS
.end

	fast_workspace
hLastCell: dw

SECTION "Growing tape", ROM0
; @clobbers af, hl
InitGrowing::
	ld hl, wGrowingTape
	ld [hl], 0
	sth_pair hLastCell, hl
	ret

; @clobbers af
GrowingRight::
	ldh a, [hLastCell]
	cp l
	jr nz, .inside
	ldh a, [hLastCell + 1]
	cp h
.inside
	inc hl
	ret nz
	ld a, h
	cp HIGH(wGrowingTape.end)
	jr z, .full
	ld [hl], 0
	sth_pair hLastCell, hl
	ret
.full
	ld hl, .message
	jp RunError
.message
	db "the tape cannot grow past {d:GROWING_CELLS} cells", 0

; @clobbers af
GrowingLeft::
	dec hl
	ld a, h
	cp HIGH(wGrowingTape)
	ret nc
	ldh_pair hl, hLastCell
	ret

; Reads into the cell. The `call` is followed by its place, as for RunErrorAt.
; @clobbers af, de
GrowingRead::
	call ConsoleRead
	pop de
	jr c, .atEnd
	ld [hl], a
.skipPlace
	ld a, [de]
	inc de
	and a
	jr nz, .skipPlace
	push de
	ret
.atEnd
	ld hl, .message
	jp RunErrorAt
.message
	db "`,` reached the end of the input", 0
