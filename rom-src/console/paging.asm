; The Paging setting: a wait for A before output is lost that nobody has had
; time to read. It comes only when there is more to print.

INCLUDE "console/console.inc"

SECTION "Page state", HRAM
hPageUsed:: db ; The height of the rows finished since the last input or wait.

SECTION "Console paging", ROM0
; Call before the cursor leaves a row for the next.
; @clobbers af, c
CountPageRow::
	call PauseIfPageFull
	ldh a, [hRowHeight]
	ld c, a
	ldh a, [hPageUsed]
	add c
	ldh [hPageUsed], a
	ret

; Call before the screen is cleared.
; @clobbers af
PauseIfUnread::
	ldh a, [hPageUsed]
	and a
	ret z
	jr Pause

; @clobbers af
PauseIfPageFull::
	ldh a, [hPageUsed]
	cp PAGE_HEIGHT
	ret c
	fallthrough Pause

; Shows the sign until A goes down. Start may abandon this anywhere.
; @clobbers af
Pause:
	push bc
	push de
	push hl
	call ConsoleSetLastRow
	ld de, .sign
	ld hl, vPanelMap
	call WaitFrame
	call DrawText
.wait
	ldh a, [hPadHeld]
	cpl
	ld b, a
	call WaitFrame
	ldh a, [hPadHeld]
	and b
	and PAD_A
	jr z, .wait
	xor a
	ldh [hPageUsed], a
	call ConsoleSetPanel
	pop hl
	pop de
	pop bc
	ret
.sign
	row "MORE─────────Ⓐ GO ON"
	db 0
