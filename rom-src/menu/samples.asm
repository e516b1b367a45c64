; The list of samples: running one from ROM, and copying one into the editor.

INCLUDE "include/ui.inc"

DEF LIST_TOP  EQU 2
DEF MAIN_SAMPLES EQU 8 ; The rest are for wide consoles.
DEF ABOUT_ROW EQU 13

SECTION "Sample list state", WRAM0
wSampleItem:: db

SECTION "Sample list", ROM0
SamplesPage:
	row "╭ᗢSAMPLES──────────╮"
	REPT 1 + MAIN_SAMPLES
		row "▏                  ▕"
	ENDR
	row "▏──────────────────▕"
	row "▏                  ▕"
	row "╰──────────────────╯"
	REPT 4
		row "                    "
	ENDR
	row "Ⓐ RUN ⟦S⟧ COPY Ⓑ BACK"

CopyPage:
	row "╭ᗢCOPY─────────────╮"
	row "▏                  ▕"
	row "▏ Replace your     ▕"
	row "▏ program with     ▕"
	row "▏                  ▕"
	row "▏                  ▕"
	row "▏                  ▕"
	row "▏ and set it to    ▕"
	row "▏                  ▕"
	row "▏                  ▕"
	row "▏                  ▕"
	row "▏                  ▕"
	row "╰──────────────────╯"
	row " ⟦S⟧Ⓑ brings yours   "
	row " back, until you    "
	row " switch off.        "
	row "                    "
	row " Ⓐ REPLACE Ⓑ CANCEL "

; A menu item.
; @return f: Carry set if a sample was copied, and the editor is open
; @clobbers a, bc, de, hl
ChooseSample::
	call DrawSamples
	ld hl, wSampleItem
	ld bc, SAMPLE_COUNT << 8 | MAIN_SAMPLES
	ld d, LIST_TOP
	call ChooseFromList
	call IsBackKey
	ret z
	cp PAD_SELECT
	jr z, .copy
	cp PAD_A
	call z, RunSample
	jr ChooseSample
.copy
	call AskToCopy
	jr nc, ChooseSample

	ld a, [wSampleItem]
	inc a
	call LoadSample
	call OpenEditor
	scf
	ret

; @return de, hl, c: As FindSample
; @clobbers af, b
FindChosen:
	ld a, [wSampleItem]
	inc a
	jp FindSample

; @clobbers af, bc, de, hl
DrawSamples:
	ld de, SamplesPage
	call DrawPage
	ld a, SAMPLE_COUNT
.nextName
	push af
	call FindSample
	pop af
	dec a
	push af
	push hl
	ld c, MAIN_SAMPLES
	ld d, LIST_TOP
	call ListRow
	pop de
	call PutText
	pop af
	jr nz, .nextName

	call FindChosen
.skipName
	ld a, [hli]
	and a
	jr nz, .skipName
	ld d, h
	ld e, l
	screen_at hl, ABOUT_ROW, 1
	jp PutText

; @clobbers af, bc, de, hl
RunSample:
	call FindChosen
	ld h, d
	ld l, e
.findEnd
	ld a, [hli]
	and a
	jr nz, .findEnd
	dec hl
	call SampleSettings
	call ChooseProgram
	jp RunChosen

; @return f: Carry set if the user agrees
; @clobbers a, bc, de, hl
AskToCopy:
	ld de, CopyPage
	call DrawPage
	call FindChosen
	push bc
	ld d, h
	ld e, l
	screen_at hl, 5, 4
	call PutText
	pop bc
	ld a, c
	push af
	screen_at hl, 9, 4
	call PutRunSettings
	pop af
	and SETTING_COLUMNS
	jp z, AskOnPage
	screen_at hl, 10, 4
	call PutColumns
	ld de, .columns
	call PutText
	jp AskOnPage
.columns
	db " COLUMNS", 0
