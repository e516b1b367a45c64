; The editor's screen.

INCLUDE "include/ui.inc"

DEF VIEW_ROWS   EQU 10
DEF DETAILS_ROW EQU VIEW_ROWS + 1
DEF HINTS_ROW   EQU SCREEN_ROWS - 1

SECTION "Editor screen", ROM0
EditorPage:
	row "╭AT ──────USED ────╮"
	REPT VIEW_ROWS
		row "▏                  ▕"
	ENDR
.details
	row "╰──────────────────╯"
	row "  +   Ⓐ .  ⟦S⟧✚ MOVE "
	row "  ▲     ▲   ⒶⒷ SPACE"
	row "<◀◆▶> [◀◆▶]  Ⓑ ERASE"
	row "  ▼     ▼  ⟦S⟧Ⓑ UNDO "
	row "  -     ,  ⟦S⟧Ⓐ MENU "
.hints
	row "⟦START⟧ RUN             "

; Starts the editor's screen afresh.
; @clobbers af, bc, de, hl
OpenEditor::
	ld de, EditorPage
	call DrawPage
	ld a, VIEW_ROWS
	ld [wViewRows], a
	ld a, 1
	ld [wViewScreenRow], a
	call ForgetDetails
	fallthrough DrawHints

; Draws the bottom row as it is when there is no message.
; @clobbers af, bc, de, hl
DrawHints::
	ld de, EditorPage.hints
	screen_at hl, HINTS_ROW, 0
	call DrawRow
	screen_at hl, HINTS_ROW, 9
	ld a, [wSettings]
	fallthrough PutRunSettings

; Writes the names of the Run and Input settings, in at most 11 columns.
; @param a:  Settings
; @param hl: Place in wScreen
; @clobbers af, bc, de, hl
PutRunSettings::
	push af
	ld c, B_SETTING_ONCE
	call PutSettingName
	inc hl
	pop af
	ld c, B_SETTING_TEXT
	jp PutSettingName

; Puts a message on the bottom row, until the next key.
; @param  de: At most 20 characters, ended by 0
; @return hl: Just past them
; @clobbers af, bc, de
DrawMessage::
	screen_at hl, HINTS_ROW, 0
	push hl
	ld bc, SCREEN_COLUMNS
	ld a, ' '
	call FillBytes
	pop hl
	jp PutText

; Draws all that a key can change but the bottom row.
; @clobbers af, bc, de, hl
DrawEditor::
	ld_pair de, wCursor
	call FollowSlot
	call DrawSlots
	ld de, EditorPage
	screen_at hl, 0, 0
	call DrawRow
	ld_pair de, wCursor
	screen_at hl, 0, 4
	call PutSlotNumber
	ld_pair de, wProgramEnd
	screen_at hl, 0, 15
	call PutSlotNumber

	ld de, EditorPage.details
	screen_at hl, DETAILS_ROW, 0
	call DrawRow
	call DrawRunLength
	call DrawPartner

	ld c, MARKER_BAR
	ld a, [wSettings]
	and SETTING_OVERWRITE
	jr z, .haveShape
	ld c, MARKER_BLOCK
.haveShape
	ld_pair de, wCursor
	ld hl, wMarkers
	call MarkSlot
	fallthrough PlaceThumb

; Shows on the frame how far down the 7200 slots the cursor is.
; @clobbers af, bc, hl
PlaceThumb:
	ld hl, wMarkers + 2 * MARKER_SIZE
	ld a, [wCursor + 1]
	sub HIGH(sSlots)
	ld b, a
	add a
	add a
	add b
	rra ; Two and a half pixels a page.
	assert HIGH(PROGRAM_SLOTS) * 5 / 2 <= (VIEW_ROWS - 1) * TILE_PIXELS
	add OBJECT_TOP + TILE_PIXELS
	assert MARKER_Y == 0 && MARKER_X == 1 && MARKER_TILE == 2
	ld [hli], a
	ld a, OBJECT_LEFT + (SCREEN_COLUMNS - 1) * TILE_PIXELS
	ld [hli], a
	ld [hl], MARKER_THUMB
	ret

; @clobbers af, bc, de, hl
DrawRunLength:
	ld a, [wRunSymbol]
	and a
	ret z
	screen_at hl, DETAILS_ROW, 1
	ld [hli], a
	ld a, '('
	ld [hli], a
	ld_pair de, wRunLength
	call PutNumber
	ld [hl], ')'
	ret

; @clobbers af, bc, de, hl
DrawPartner:
	ld_pair de, wPartner
	ld hl, wMarkers + MARKER_SIZE
	ld c, MARKER_BOX
	call MarkSlot
	screen_at hl, DETAILS_ROW, 10
	ld a, [wPartner + 1]
	assert HIGH(NO_BRACKET) == 0
	and a
	ret z
	ld de, .noPair
	cp HIGH(NO_PARTNER)
	jp z, PutText
	ld de, .pair
	call PutText
	ld_pair de, wPartner
	jp PutSlotNumber
.noPair
	db "NO "
.pair
	db "PAIR ", 0
