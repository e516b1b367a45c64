; The editor's loop, and what each key does.
;
; A key's routine only describes its edit. The loop shows the result, then saves
; it, then works out the details; keys that come meanwhile wait in the queue.

INCLUDE "include/ui.inc"

SECTION "Editor", ROM0
; Never returns. OpenEditor must have drawn the page.
EditorLoop::
	call DrawEditor
	call ShowScreen
	call CommitEdit
.details
	call FindDetails
	call IsKeyQueued
	call z, DrawEditor
	call IsKeyQueued
	jr z, .showDetails
	call ReadKey
	call HandleKey
	jr c, EditorLoop
	jr .details
.showDetails
	call ShowScreen
.nextKey
	call ReadKey
	jr z, HookEditorIdle
	call HandleKey
	jr c, EditorLoop
	jr .nextKey

; Runs every frame in which the editor waits for a key, with everything saved.
HookEditorIdle::
	call WaitFrame
	jr EditorLoop.nextKey

; @param  a: A key
; @return f: Carry set if it means something in the editor
; @clobbers a, bc, de, hl
HandleKey:
	; Select outranks A, except in the chord of the two.
	cp PAD_SELECT | PAD_A
	jr z, .haveKey
	bit B_PAD_SELECT, a
	jr z, .haveKey
	res B_PAD_A, a
.haveKey
	ld c, a
	ld hl, EditorKeys
	call FindKeyAction
	ret z
	push bc
	push hl
	call DrawHints
	pop hl
	pop bc
	call CallHl
	scf
	ret

; Each routine is called with c = the key.
EditorKeys:
	FOR DIRECTION, 4
		on_key 1 << DIRECTION, TypeOperator
		on_key 1 << DIRECTION | PAD_A, TypeOperator
		on_key 1 << DIRECTION | PAD_SELECT, MoveCursor
	ENDR
	on_key PAD_B, DeleteSymbol
	on_key PAD_B | PAD_A, TypeSpace
	on_key PAD_B | PAD_SELECT, Undo
	on_key PAD_A | PAD_SELECT, Menu
	on_key PAD_START, RunSlots
	on_key PAD_START | PAD_SELECT, ClearProgram
	db 0

MoveCursor:
	ld_pair hl, wCursor
	ld a, c
	call StepSlot
	fallthrough SetCursor

; @param hl: From sSlots to sSlots.end
; @clobbers a
SetCursor::
	st_pair wCursor, hl
	ret

TypeOperator:
	ld hl, .operators - 1
	bit B_PAD_A, c
	jr z, .nextDirection
	ld hl, .operatorsWithA - 1
.nextDirection
	inc hl
	rr c
	jr nc, .nextDirection
	ld c, [hl]
	jr TypeSymbol
	assert B_PAD_RIGHT == 0 && B_PAD_LEFT == 1 && B_PAD_UP == 2 && B_PAD_DOWN == 3
.operators
	db "><+-"
.operatorsWithA
	db "][.,"

TypeSpace:
	ld c, 0
	fallthrough TypeSymbol

; @param c: The symbol
TypeSymbol:
	ld_pair hl, wCursor
	ld de, .lastSlotMessage
	cp_pair hl, sSlots.end
	jr nc, .refuse
	ld b, EDIT_PUT
	ld a, [wSettings]
	and SETTING_OVERWRITE
	jr nz, .type
	ld b, EDIT_INSERT
	ld_pair de, wProgramEnd
	cp_pair de, sSlots.end
	jr nc, .full
.type
	call BeginEdit
	inc hl
	jr SetCursor
.refuse
	push de
	ld_pair de, wProgramEnd
	cp_pair de, sSlots.end
	pop de
	jp c, DrawMessage
.full
	ld de, .fullMessage
	jp DrawMessage
.lastSlotMessage
	db "NO SLOT AFTER {d:PROGRAM_SLOTS}", 0
.fullMessage
	db "PROGRAM FULL", 0

DeleteSymbol:
	ld_pair hl, wCursor
	dec hl
	call IsCursorPlace
	ret nc
	ld bc, EDIT_DELETE << 8
	ld a, [wSettings]
	and SETTING_OVERWRITE
	jr z, .haveKind
	ld b, EDIT_PUT
.haveKind
	call BeginEdit
	jp SetCursor

; Makes an edit pending, and remembers how to undo it. The cursor must not have
; moved yet.
; @param b:  EDIT_*
; @param c:  The symbol; 0 for a deletion
; @param hl: The slot
; @clobbers af, bc, de
BeginEdit:
	call SetPendingEdit
	push hl
	call RememberEdit
	pop hl
	ret

; @param b:  EDIT_*
; @param c:  The symbol; 0 for a deletion
; @param hl: The slot
; @clobbers a
SetPendingEdit::
	ld a, b
	ld [wEditKind], a
	ld a, c
	ld [wEditSymbol], a
	st_pair wEditSlot, hl
	ret

ClearProgram:
	ld_pair hl, wProgramEnd
	cp_pair hl, sSlots + 1
	ld hl, sSlots
	jp c, SetCursor ; Nothing to lose, and so nothing to undo.
	ld a, NO_SAMPLE
	call LoadSample
	ld de, .message
	jp DrawMessage
.message
	db "CLEARED   ⟦S⟧Ⓑ UNDO", 0

; Replaces the program, in a way that can be undone. A sample brings its settings.
; @param a: The sample's number, or NO_SAMPLE
; @clobbers af, bc, de, hl
LoadSample::
	push af
	call RememberProgram
	ld hl, sSlots
	call SetCursor
	call ForgetDetails
	pop af
	assert NO_SAMPLE == 0
	and a
	jp z, ReplaceProgram
	push af
	call FindSample
	call SampleSettings
	ld [wSettings], a
	pop af
	jp ReplaceProgram

; @param  c: The settings that a sample needs
; @return a: The user's, with its Run and Input, and its Columns if it is wide
; @return b: The bits that it sets
; @clobbers f
SampleSettings::
	ld b, SETTING_ONCE | SETTING_TEXT
	ld a, c
	and SETTING_COLUMNS
	jr z, MixSettings
	ld b, SETTING_ONCE | SETTING_TEXT | SETTING_COLUMNS
	fallthrough MixSettings

; @param  b: The bits to take from c
; @param  c: Settings
; @return a: The user's settings with those bits replaced
; @clobbers f
MixSettings::
	ld a, [wSettings]
	xor c
	and b
	push hl
	ld hl, wSettings
	xor [hl]
	pop hl
	ret

RunSlots:
	call ChooseSlots
	call RunChosen
	jp nc, OpenEditor
	fallthrough ShowRefusal

; Returns to the editor with the cursor on what CheckBrackets refused.
; @param de: The slot at fault
; @param hl: The message
; @clobbers af, bc, de, hl
ShowRefusal::
	push hl
	st_pair wCursor, de
	call OpenEditor
	pop de
	jp DrawMessage

; Makes the user's program and settings the ones to run.
; @clobbers af, de, hl
ChooseSlots::
	ld de, sSlots
	ld_pair hl, wProgramEnd
	ld a, [wSettings]
	fallthrough ChooseProgram

; @param de: The program's start
; @param hl: Its end
; @param a:  The settings to run it with
; @clobbers af
ChooseProgram::
	assert B_SETTING_ONCE == 0 && RUN_ONCE == 1
	assert B_SETTING_TEXT == 1 && INPUT_TEXT == 1
	ld [wRunSettings], a
	push af
	and 1
	ldh [hRunMode], a
	pop af
	rra
	and 1
	ldh [hInputMode], a
	sth_pair hProgramStart, de
	sth_pair hProgramEnd, hl
	ret

; RunProgram, and then the key queue again. A refusal leaves the queue running,
; so that keys pressed during the check are kept.
; @return f, de, hl: As RunProgram
; @clobbers a, bc
RunChosen::
	call RunProgram
	ret c
	call StartKeys
	and a
	ret
