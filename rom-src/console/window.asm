; The panel: the window over the bottom of the console.

INCLUDE "console/console.inc"

SECTION "Console panel state", HRAM
hVisibleY: db ; The lowest place on the screen at which the cursor's row may be.

SECTION "Console panel", ROM0
; Covers the bottom of the console with the top of vPanelMap, hides the markers,
; and scrolls so that the cursor's row stays in sight.
; @param a: Tile rows to cover, under SCREEN_ROWS; 0 takes the panel away
; @clobbers af, e
ConsoleSetPanel::
	push bc
	ld e, a
	ldh a, [hRowHeight]
	ld c, a
	jr SetPanel

; ConsoleSetLastPanel with one row.
ConsoleSetLastRow::
	ld a, 1
	fallthrough ConsoleSetLastPanel

; ConsoleSetPanel once the output has stopped, when an empty line need not be seen.
; @param a: Tile rows to cover, from 1
; @clobbers af, e
ConsoleSetLastPanel::
	push bc
	ld e, a
	ldh a, [hConsoleMode]
	and a
	call z, TakeColumn
	ldh a, [hLineWidth]
	ld c, a
	and a
	jr z, SetPanel
	ldh a, [hRowHeight]
	ld c, a
	fallthrough SetPanel

; Pops bc before it returns.
; @param e: Tile rows to cover
; @param c: How much of the cursor's row must be in sight
SetPanel:
	ld a, SCREEN_ROWS
	sub e
	add a
	add a
	add a
	ldh [hWindowY], a
	sub c
	ldh [hVisibleY], a
	ldh a, [hLcdc]
	and LOW(~LCDC_OBJECTS)
	ldh [hLcdc], a
	call ScrollToCursor
	pop bc
	ret

; Scrolls as little as keeps the cursor's row above the panel.
; @clobbers af, c
ScrollToCursor::
	ldh a, [hVisibleY]
	ld c, a
	ldh a, [hCursorY]
	sub c
	jr nc, .haveShift
	xor a
.haveShift
	call FindInRing
	ldh [hScrollY], a
	ret
