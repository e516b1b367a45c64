; Showing the wide console's bitmap. The screen is cut into bands, each of which
; shows one plane of the tiles, or the panel in the ordinary font. An interrupt
; changes the palette and the scroll in the HBlank between two.

INCLUDE "console/console.inc"

DEF BITMAP_TOP EQU BITMAP_MAP_ROW * TILE_PIXELS
; The interrupt comes this many lines early, so that a short `di` does no harm.
DEF LINES_EARLY EQU 2

SECTION "Band state", HRAM
hBandShades: db ; The low byte of LowPlaneShades or HighPlaneShades.

; Turns a into rLYC for a band at that line, or for the panel if that is first.
; @clobbers f, \1
MACRO plan_band
	ld \1, a
	ldh a, [rWY]
	cp \1
	jr c, .haveLine\@
	ld a, \1
.haveLine\@
	cp SCREEN_HEIGHT
	jr c, .onScreen\@
	ld a, LOW(LY_NEVER + LINES_EARLY)
.onScreen\@
	sub LINES_EARLY
ENDM

SECTION "LY vector", ROM0[$48]
LyVector:
	push af
	push bc
	push hl
	push de
	jp NextBand

SECTION "Bands", ROM0
; Sets up a frame's first band, or the ordinary palette if the bitmap is not
; showing. For VBlank, once it has written the video settings.
; @clobbers af, c
StartBands::
	push hl
	ld hl, TextShades
	ldh a, [hLcdc]
	and LCDC_TILES_8000
	ld a, LY_NEVER
	jr z, .planned
	xor a
	ldh [hScrolledAhead], a
	ld l, LOW(LowPlaneShades)
	ldh a, [hScrollY]
	cp PLANE_HEIGHT
	jr c, .havePlane
	sub PLANE_HEIGHT
	ld l, LOW(HighPlaneShades)
.havePlane
	add BITMAP_TOP
	ldh [rSCY], a
	assert BITMAP_TOP + PLANE_HEIGHT == 256
	cpl
	inc a
	plan_band c
.planned
	ldh [rLYC], a
	sth hBandShades, l
	set_shades
	pop hl
	ret

; The LY interrupt. It returns early in an HBlank, as wait_vram needs.
NextBand:
	ldh a, [rLYC]
	add LINES_EARLY
	ld d, a ; d = the band's first line.
	ld hl, TextShades
	ldh a, [rWY]
	cp d
	jr nz, .otherPlane
	ldh a, [rLCDC]
	and LOW(~LCDC_TILES_8000)
	ld b, a
	ld c, LOW(rLCDC)
	ld e, LY_NEVER
	jr .ready
.otherPlane
	ldh a, [hBandShades]
	xor LOW(LowPlaneShades) ^ LOW(HighPlaneShades)
	ldh [hBandShades], a
	ld l, a
	ld a, BITMAP_TOP
	sub d
	ld b, a
	ld c, LOW(rSCY)
	ld a, d
	add PLANE_HEIGHT
	plan_band e
	ld e, a
.ready
	dec d
.untilLineBefore
	ldh a, [rLY]
	cp d
	jr c, .untilLineBefore
	ld a, e
	ldh [rLYC], a
	pop de
	wait_vram
	ld a, b
	ldh [c], a
	set_shades
	pop hl
	pop bc
	pop af
	reti
