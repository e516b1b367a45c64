; The debugger's screen and keys: a panel under the program's own output.

INCLUDE "include/ui.inc"

DEF VIEW_ROWS  EQU 4
DEF CELLS_ROW  EQU VIEW_ROWS + 2
DEF KEYS_ROW   EQU CELLS_ROW + 1
DEF PANEL_ROWS EQU KEYS_ROW + 2
DEF CELLS_EACH_SIDE EQU 2

SECTION "Debugger", ROM0
DebuggerPanel:
	row "╭AT ───────────────╮"
	REPT VIEW_ROWS
		row "▏                  ▕"
	ENDR
	row "╰─────CELL ────────╯"
	row "       (   )        "
	assert @ - DebuggerPanel == KEYS_ROW * SCREEN_COLUMNS

; A state is its name, and then the two rows of keys that work in it.
MACRO state
	db \1, 0
	row \2
	row \3
ENDM
Paused:   state "PAUSED",   "ⒶSTEP ✚CURSOR ⒷLEAVE", "⟦START⟧ RUN TO CURSOR   "
PassOver: state "PASS END", "ⒶSTEP ✚CURSOR ⒷLEAVE", "⟦START⟧ RUN TO CURSOR   "
Running:  state "RUNNING",  "                    ", "⟦START⟧ STOP            "
Finished: state "FINISHED", "      ✚CURSOR ⒷLEAVE", "                    "

; A menu item: debugs the user's program until B, and then opens the editor.
; @return f: Carry set
; @clobbers a, bc, de, hl
Debug::
	call ChooseSlots
	open_sram
	call CheckBrackets
	lock_sram
	jr nc, .accepted
	call ShowRefusal
	scf
	ret

.accepted
	ld_pair hl, wViewTop
	push hl
	ld_pair hl, wCursor
	sth_pair hDebugCursor, hl
	ld a, VIEW_ROWS
	ld [wViewRows], a
	ld a, SCREEN_ROWS - PANEL_ROWS + 1
	ld [wViewScreenRow], a
	call ResetStepper
	call FollowOperator
	; The console comes into sight in the same frame as the panel.
	call WaitFrame
	xor a ; The panel leaves little room, and A is for stepping: 20 columns, no paging.
	call ConsoleOpen
.show
	call ShowPaused
.nextKey
	call WaitKey
	cp PAD_B
	jr z, .leave
	ld hl, .show
	push hl
	ld c, a
	and PAD_DPAD
	jr nz, MoveDebugCursor
	xor a
	ldh [hDebugStopped], a
	ld a, c
	cp PAD_A
	jr z, StepOnce
	cp PAD_START
	jr z, RunToCursor
	ret

.leave
	call StopRepeat ; Or B, still held, would delete.
	pop hl
	st_pair wViewTop, hl
	call OpenEditor
	scf
	ret

; @param c: A key that holds a direction
MoveDebugCursor:
	ldh_pair hl, hDebugCursor
	ld a, c
	call StepSlot
	sth_pair hDebugCursor, hl
	ld d, h
	ld e, l
	jp FollowSlot

StepOnce:
	call Step
	ldh a, [hWindowY]
	cp (SCREEN_ROWS - PANEL_ROWS) * TILE_PIXELS
	call nz, StartKeys ; The keyboard has had the panel and the keys.
	jr FollowOperator

; Steps until the operator at the cursor is next, or Start is pressed.
RunToCursor:
	ld de, Running
	call ShowDebugger
	ldh_pair hl, hDebugCursor
	call NextOperator
.step
	push hl
	call Step
	call IsFinished
	pop hl
	jr z, .stop
	call WatchStart
	jr nz, .stop
	ldh a, [hDebugSlot]
	cp l
	jr nz, .step
	ldh a, [hDebugSlot + 1]
	cp h
	jr nz, .step
.stop
	call StartKeys
	jr FollowOperator

FollowOperator:
	ldh_pair de, hDebugSlot
	jp FollowSlot

; @clobbers af, bc, de, hl
ShowPaused:
	ld de, Finished
	call IsFinished
	jr z, ShowDebugger
	ld de, PassOver
	call IsPassOver
	jr z, ShowDebugger
	ld de, Paused
	fallthrough ShowDebugger

; @param de: The state
; @clobbers af, bc, de, hl
ShowDebugger:
	push de
	ld de, DebuggerPanel
	ld hl, wScreen
	ld bc, KEYS_ROW * SCREEN_COLUMNS
	call CopyBytes
	pop de
	screen_at hl, 0, 10
	call PutText
	screen_at hl, KEYS_ROW, 0
	ld bc, (PANEL_ROWS - KEYS_ROW) * SCREEN_COLUMNS
	call CopyBytes
	ldh_pair de, hDebugSlot
	screen_at hl, 0, 4
	call PutSlotNumber
	call DrawSlots
	call DrawCells

	call HideMarkers
	ldh_pair de, hDebugCursor
	ld hl, wMarkers
	ld c, MARKER_BOX
	call MarkSlot
	ldh_pair de, hDebugSlot
	ld hl, wMarkers + MARKER_SIZE
	ld c, MARKER_BLOCK
	call MarkSlot
	ld a, PANEL_ROWS
	call ConsoleSetPanel
	ld de, wScreen
	ld c, PANEL_ROWS
	jp ShowPanel

; Draws the pointer, and the values of the cells around it.
; @clobbers af, bc, de, hl
DrawCells:
	ldh_pair hl, hDebugCell
	push hl
	ld de, $10000 - wDebugger.tape
	add hl, de
	ld d, h
	ld e, l
	screen_at hl, CELLS_ROW - 1, 11
	call PutNumber
	pop de
	REPT CELLS_EACH_SIDE
		call CellBefore
	ENDR
	screen_at hl, CELLS_ROW, 0
	ld b, 2 * CELLS_EACH_SIDE + 1
.next
	push bc
	push de
	ld a, [de]
	ld e, a
	ld d, 0
	call PutThreeDigits
	inc hl
	pop de
	call CellAfter
	pop bc
	dec b
	jr nz, .next
	ret
