; The window over the bottom of the console.

INCLUDE "include/system.inc"

SECTION "Console panel", ROM0
; Covers the bottom of the console with the top of vPanelMap, and scrolls so
; that the latest output stays in sight.
; @param a: Rows to cover, under SCREEN_ROWS; 0 takes the panel away
; @clobbers af, e
ConsoleSetPanel::
	ld e, a
	xor a
	jr SetPanel

; The same once the output is over, when an empty last line need not be seen.
; @param a: Rows to cover, from 1
; @clobbers af, de
ConsoleSetLastPanel::
	ld e, a
	ldh a, [hConsoleColumn]
	ld d, a
	ldh a, [hConsoleReach]
	add d
	sub LOW(2 * hConsoleLine)
	cp 1 ; Only if both are at the line's start.
	fallthrough SetPanel

; @param e: Rows to cover
; @param f: Carry set if the line may be among them
SetPanel:
	ld a, SCREEN_ROWS
	adc 0
	sub e
	ldh [hConsoleHeight], a
	ld a, SCREEN_ROWS
	sub e
	add a
	add a
	add a
	ldh [hWindowY], a
	ld a, LCDC_BASE | LCDC_WINDOW
	ldh [hLcdc], a
	push bc
	call ScrollToLine
	pop bc
	ret
