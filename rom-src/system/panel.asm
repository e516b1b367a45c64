; Drawing on vPanelMap without tearing, and the markers that go with it.

INCLUDE "include/screen.inc"

DEF OBJECT_BEHIND_TEXT EQU $80

SECTION "Markers", WRAM0
wMarkers:: ds MARKER_COUNT * MARKER_SIZE

SECTION "InitMarkers", ROM0
; Loads the markers' tiles. Needs the LCD off.
; @clobbers af, bc, de, hl
InitMarkers::
	ld de, .tiles
	ld hl, vObjectTiles
	ld bc, .end - .tiles
	jp CopyBytes
.tiles
	INCBIN "markers.2bpp"
.end

SECTION "HideMarkers", ROM0
; Takes effect at the next ShowMarkers.
; @clobbers af, bc, hl
HideMarkers::
	ld hl, wMarkers
	ld bc, MARKER_COUNT * MARKER_SIZE
	xor a
	jp FillBytes

SECTION "PlaceMarker", ROM0
; Takes effect at the next ShowMarkers.
; @param hl: The marker, in wMarkers
; @param a:  Its tile
; @param b:  Screen row
; @param c:  Screen column
; @clobbers af, bc, hl
PlaceMarker::
	push af
	assert MARKER_Y == 0 && MARKER_X == 1 && MARKER_TILE == 2
	ld a, b
	add a
	add a
	add a
	add OBJECT_TOP
	ld [hli], a
	ld a, c
	add a
	add a
	add a
	add OBJECT_LEFT
	ld [hli], a
	pop af
	ld [hl], a
	ret

SECTION "ShowMarkers", ROM0
; Sleeps until VBlank, then moves the markers. Needs SRAM locked.
; @clobbers af, b, de, hl
ShowMarkers::
	ldh a, [hLcdc]
	or LCDC_OBJECTS
	ldh [hLcdc], a
	ld hl, wMarkers
	ld de, OAM_START
	ld b, MARKER_COUNT
	call WaitFrame
.next
	REPT MARKER_SIZE
		ld a, [hli]
		ld [de], a
		inc e
	ENDR
	ld a, OBJECT_BEHIND_TEXT
	ld [de], a
	inc e
	dec b
	jr nz, .next
	ret

SECTION "ShowPanel", ROM0
; Sleeps until VBlank, then draws the markers and the top of vPanelMap. It
; copies faster than the LCD scans, so the next frame shows all of the change.
; Needs SRAM locked.
; @param de: Rows of SCREEN_COLUMNS tiles
; @param c:  How many
; @clobbers af, bc, de, hl
ShowPanel::
	push de
	call ShowMarkers
	pop de
	ld hl, vPanelMap
.nextRow
	REPT SCREEN_COLUMNS / 2
		wait_vram
		REPT 2
			ld a, [de]
			ld [hli], a
			inc de
		ENDR
	ENDR
	ld a, l
	or MAP_COLUMNS - 1
	ld l, a
	inc hl
	dec c
	jp nz, .nextRow
	ret
