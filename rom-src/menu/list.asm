; What the menu's pages share: choosing from a list, and waiting to go back.

INCLUDE "include/ui.inc"

SECTION "ChooseFromList", ROM0
; Shows wScreen with a pointer at one item of its list, and handles one key. The
; list is a main group, a rule and a second group. Up from the first item goes
; round to the last of the main group.
; @param  hl: The number of the chosen item, from 0
; @param  b:  How many there are
; @param  c:  How many are in the main group
; @param  d:  The row of the first
; @return a:  The key, or 0 if it moved the pointer
; @clobbers f, bc, de, hl
ChooseFromList::
	push bc
	push hl
	ld a, [hl]
	call ListRow
	dec hl
	ld [hl], '▸'
	call ShowScreen
	call WaitKey
	pop hl
	pop bc
	bit B_PAD_UP, a
	jr nz, .up
	bit B_PAD_DOWN, a
	jp z, StopRepeat
	call IncreaseWrapping
	xor a
	ret
.up
	ld b, c
	call DecreaseWrapping
	xor a
	ret

SECTION "ListRow", ROM0
; @param  a:  An item's number, from 0
; @param  c, d: As for ChooseFromList
; @return hl: Where its name goes in wScreen
; @clobbers af, bc
ListRow::
	cp c
	ccf
	adc d
	screen_at hl, 0, 2
	ld bc, SCREEN_COLUMNS
.next
	add hl, bc
	dec a
	jr nz, .next
	ret

SECTION "IsBackKey", ROM0
; @param  a: A key
; @return f: Z if it leaves a page
; @clobbers nothing else
IsBackKey::
	cp PAD_B
	ret z
	cp PAD_START
	ret

SECTION "AskOnPage", ROM0
; Shows wScreen until A or a key that goes back is pressed.
; @return f: Carry set for A
; @clobbers a, bc, de, hl
AskOnPage::
	call ShowScreen
.wait
	call WaitKey
	call StopRepeat
	call IsBackKey
	ret z
	cp PAD_A
	jr nz, .wait
	scf
	ret
