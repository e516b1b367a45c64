; The values in a save, and the edits that change one. See docs/design/save-format.md.

IF !DEF(SAVE_INC)
DEF SAVE_INC EQU 1

INCLUDE "include/system.inc"
INCLUDE "include/limits.inc"

DEF SAVE_VERSION EQU 1

; The settings byte. All clear is the default. system.inc has the console's bits.
DEF B_SETTING_ONCE      EQU 0
DEF B_SETTING_TEXT      EQU 1
DEF B_SETTING_OVERWRITE EQU 2
DEF SETTING_ONCE      EQU 1 << B_SETTING_ONCE
DEF SETTING_TEXT      EQU 1 << B_SETTING_TEXT
DEF SETTING_OVERWRITE EQU 1 << B_SETTING_OVERWRITE
DEF SETTINGS_ALL      EQU SETTING_ONCE | SETTING_TEXT | SETTING_OVERWRITE | CONSOLE_SETTINGS

; What the journal says is under way. No one flipped bit turns one into another.
DEF JOURNAL_IDLE    EQU $00
DEF JOURNAL_STATE   EQU $33
DEF JOURNAL_SHIFT   EQU $55
DEF JOURNAL_REPLACE EQU $66

; What was found at power-on.
RSRESET
DEF SAVE_OURS     RB
DEF SAVE_ORIGINAL RB
DEF SAVE_NOISE    RB

; Kinds of edit to one slot.
RSRESET
DEF EDIT_NONE   RB
DEF EDIT_PUT    RB
DEF EDIT_INSERT RB
DEF EDIT_DELETE RB

DEF SYMBOL_INVALID EQU $FF ; In SymbolCodes.
DEF NO_SAMPLE EQU 0 ; The sample number of the empty program.

ENDC
