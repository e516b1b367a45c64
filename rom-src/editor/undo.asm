; The undo history: a ring of the edits that reverse the last ones. It is kept
; where a run cannot reach it, and is forgotten at power-on, as the slots may
; have changed since.
;
; A program that was replaced whole is packed two slots to a byte onto a stack
; in vScratch. When that is lost or full, the history ends at that edit.

INCLUDE "include/ui.inc"

DEF HISTORY_SIZE EQU 128

; An entry's kind is an EDIT_*, or has these flags.
DEF B_REPLACED       EQU 6 ; The low bits are the sample that replaced the program.
DEF B_CURSOR_FOLLOWS EQU 7 ; The cursor was after the slot, not on it.

SECTION "Undo slots", SRAM[$A100], BANK[0]
sUndoSlots: ds 2 * HISTORY_SIZE ; With B_REPLACED, the cursor.
SECTION "Undo changes", SRAM[$BF00], BANK[0]
sUndoChanges: ds 2 * HISTORY_SIZE ; The kind, then a symbol or the old settings.
assert SAMPLE_COUNT < 1 << B_REPLACED

SECTION "Undo state", WRAM0
wHistoryLength: db
wHistoryNext: db ; Offset of the next entry in both tables.
wScratchTop:: dw

SECTION "Undo", ROM0
; @clobbers af
InitUndo::
	xor a
	ld [wHistoryLength], a
	ld [wHistoryNext], a
	fallthrough ForgetScratch

; Gives up the programs in vScratch, which someone else is about to overwrite.
; @clobbers a
ForgetScratch::
	st_pair wScratchTop, vScratch
	ret

; Remembers the reverse of an edit. The cursor must not have moved yet.
; @param b:  EDIT_*
; @param hl: The slot
; @clobbers af, bc, de, hl
RememberEdit::
	open_sram
	ld c, [hl]
	ld a, b
	cp EDIT_PUT
	jr z, .haveKind
	xor EDIT_INSERT ^ EDIT_DELETE
	ld b, a
	cp EDIT_DELETE
	jr nz, .haveKind
	ld c, 0
.haveKind
	ld a, [wCursor]
	cp l
	jr z, PushEntry
	set B_CURSOR_FOLLOWS, b
	fallthrough PushEntry

; Adds an entry, in place of the oldest if need be, and locks SRAM.
; @param b, c, hl: Its kind, symbol and slot
; @clobbers af, de, hl
PushEntry:
	ld d, h
	ld e, l
	assert LOW(sUndoSlots) == 0 && LOW(sUndoChanges) == 0 && 2 * HISTORY_SIZE == 256
	ld a, [wHistoryNext]
	ld l, a
	add 2
	ld [wHistoryNext], a
	ld h, HIGH(sUndoSlots)
	ld a, e
	ld [hli], a
	ld [hl], d
	ld h, HIGH(sUndoChanges)
	ld a, c
	ld [hld], a
	ld [hl], b
	lock_sram
	ld hl, wHistoryLength
	ld a, [hl]
	cp HISTORY_SIZE
	ret z
	inc [hl]
	ret

; Remembers the whole program and its settings, before they are replaced.
; @param a: The sample that will replace it, or NO_SAMPLE
; @clobbers af, bc, de, hl
RememberProgram::
	push af
	assert 2 + PROGRAM_SLOTS / 2 <= vScratch.end - vScratch
	ld_pair hl, wProgramEnd
	ld bc, $10001 - sSlots
	add hl, bc
	srl h
	rr l
	ld b, h
	ld c, l ; bc = pairs of slots.
	ld_pair de, wScratchTop
	add hl, de
	cp_pair hl, vScratch.end - 1
	call nc, ForgetScratch

	open_sram
	ld_pair hl, wScratchTop
	push hl
	ld de, sSlots
	jr .check
.nextPair
	push bc
	ld b, HIGH(SymbolCodes)
	call .nextCode
	swap a
	push af
	call .nextCode
	pop bc
	or b
	call PushScratch
	pop bc
	dec bc
.check
	ld a, b
	or c
	jr nz, .nextPair
	pop de ; Where a program starts is stacked after it.
	ld a, e
	call PushScratch
	ld a, d
	call PushScratch
	st_pair wScratchTop, hl

	pop bc
	ld a, [wSettings]
	ld c, a
	set B_REPLACED, b
	ld_pair hl, wCursor
	jp PushEntry

.nextCode
	ld a, [de]
	inc de
	ld c, a
	ld a, [bc]
	ret

; @param  a:  A byte
; @param  hl: Its place in vScratch
; @return hl: The next place
; @clobbers af, b
PushScratch:
	ld b, a
	wait_vram
	ld a, b
	ld [hli], a
	ret

; Reverses the last edit that has not been undone.
; @clobbers af, bc, de, hl
Undo::
	ld hl, wHistoryLength
	ld a, [hl]
	and a
	jr z, NothingToUndo
	dec [hl]
	ld a, [wHistoryNext]
	sub 2
	ld [wHistoryNext], a
	ld l, a
	open_sram
	ld h, HIGH(sUndoChanges)
	ld a, [hli]
	ld b, a
	ld c, [hl]
	ld h, HIGH(sUndoSlots)
	ld a, [hld]
	ld l, [hl]
	ld h, a
	lock_sram
	bit B_REPLACED, b
	jr nz, RestoreProgram
	ld a, b
	res B_CURSOR_FOLLOWS, b
	push af
	call SetPendingEdit
	pop af
	bit B_CURSOR_FOLLOWS, a
	jp z, SetCursor
	inc hl
	jp SetCursor

NothingToUndo:
	xor a
	ld [wHistoryLength], a
	ld de, .message
	jp DrawMessage
.message
	db "NOTHING TO UNDO", 0

; Brings back the program on top of the stack. Until all of it is in the slots,
; a power cut leaves the sample that had replaced it.
; @param b:  The entry's kind
; @param c:  The settings that the program had
; @param hl: The cursor to go with it
; @clobbers af, bc, de, hl
RestoreProgram:
	ld_pair de, wScratchTop
	cp_pair de, vScratch + 1
	jr c, NothingToUndo
	push de
	push hl
	res B_REPLACED, b
	push bc
	ld a, b
	call BeginReplace
	pop de
	ld a, d
	assert NO_SAMPLE == 0
	and a
	call nz, RestoreSettings
	pop de
	st_pair wCursor, de
	pop de
	push hl
	ld h, d
	ld l, e
	dec hl
	wait_vram
	ld a, [hld]
	ld d, a
	ld e, [hl]
	st_pair wScratchTop, de
	ld b, l
	ld a, h
	pop hl
	push af ; The stack and b hold where the packed program ends.
.nextPair
	pop af
	push af
	cp d
	jr nz, .unpack
	ld a, b
	cp e
	jr z, .done
.unpack
	wait_vram
	ld a, [de]
	inc de
	push af
	swap a
	call .appendCode
	pop af
	call .appendCode
	jr .nextPair
.done
	pop af
	call KeepAppended
	call ForgetDetails
	jp DrawHints

.appendCode
	push hl
	and $0F
	assert LOW(CodeSymbols) == 0
	ld l, a
	ld h, HIGH(CodeSymbols)
	ld a, [hl]
	pop hl
	jp AppendSlot

; Takes back what copying a sample did to the settings.
; @param a: The sample's number
; @param e: The settings before
; @clobbers af, b, de
RestoreSettings:
	push hl
	push bc
	push de
	call FindSample
	call SampleSettings
	pop de
	ld c, e
	call MixSettings
	ld [wSettings], a
	pop bc
	pop hl
	ret
