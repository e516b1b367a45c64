; The list of samples: running one from ROM, and copying one into the editor.

INCLUDE "include/ui.inc"

DEF ABOUT_ROW EQU 13

SECTION "Sample list state", WRAM0
wSampleItem:: db

SECTION "Sample list", ROM0
SamplesPage:
	row "╭ᗢSAMPLES──────────╮"
	REPT 11
		row "▏                  ▕"
	ENDR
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
	ld b, SAMPLE_COUNT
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
	ld d, h
	ld e, l
	pop af
	dec a
	push af
	call ListRow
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
	ld a, c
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
	screen_at hl, 9, 4
	call PutRunSettings
	jp AskOnPage
