//! Bar graphs, instruments, menus, touch areas and the touch keyboard.

use super::{E128, E240, E320, EDIP, MONO, T32, T43, T70, TFT};
use crate::{
    Direction::{Down, Left, Right, Up},
    Gauge::{Bar, Instrument},
    KeyGroup::{Normal, Special},
    Lettering::{Gauge, Label, Menu},
};

/// The eDIPTFT43 got its instruments with firmware 1.4.
pub(super) fn with_instruments() -> super::Listed {
    T32 | T43.since(1, 4)
}

rows! {
    Bars {
        "FB" BarColours       [fg, bg, outline] (TFT) "Set the colours of new bar graphs";
        "BM" BarPattern       [line_pattern]    (TFT) "Choose the pattern for styles 0 to 3";
        "BE" BarBorder        [bar_border]      (TFT) "Choose the border for styles 4 to 7";
        "BB" BarLineWidth     [bar_line_width]  (TFT) "Set the line's width for styles 2, 3, 6 and 7";
        "BR" DefineBar(Right) [bar, x1, y1, x2, y2, start, end, style]              (TFT) "Define a bar graph that grows to the right";
        "BL" DefineBar(Left)  [bar, x1, y1, x2, y2, start, end, style]              (TFT) "Define a bar graph that grows to the left";
        "BO" DefineBar(Up)    [bar, x1, y1, x2, y2, start, end, style]              (TFT) "Define a bar graph that grows upwards";
        "BU" DefineBar(Down)  [bar, x1, y1, x2, y2, start, end, style]              (TFT) "Define a bar graph that grows downwards";
        "BR" DefineBar(Right) [bar, x1, y1, x2, y2, start, end, style, bar_pattern] (MONO | E320.inferred()) "Define a bar graph that grows to the right";
        "BL" DefineBar(Left)  [bar, x1, y1, x2, y2, start, end, style, bar_pattern] (MONO | E320.inferred()) "Define a bar graph that grows to the left";
        "BO" DefineBar(Up)    [bar, x1, y1, x2, y2, start, end, style, bar_pattern] (MONO | E320.inferred()) "Define a bar graph that grows upwards";
        "BU" DefineBar(Down)  [bar, x1, y1, x2, y2, start, end, style, bar_pattern] (MONO | E320.inferred()) "Define a bar graph that grows downwards";
        "BA" SetGauge(Bar)           [bar, value]        (EDIP) "Set a bar graph's value";
        "BZ" RedrawGauge(Bar)        [bar]               (MONO) "Draw a bar graph again";
        "BN" RedrawGauge(Bar)        [bar]               (TFT)  "Draw a bar graph again";
        "BS" SendGauge(Bar)          [bar]               (EDIP) "Send a bar graph's value";
        "BD" DeleteGauge(Bar)        [bar, erase]        (EDIP) "Forget a bar graph and its touch area";
        "FX" TextColours(Gauge(Bar)) [fg, bg]            (TFT)  "Set the colours of bar graphs' user values";
        "BF" Font(Gauge(Bar))        [font]              (TFT)  "Choose the font of bar graphs' user values";
        "BZ" Zoom(Gauge(Bar))        [zoom_x, zoom_y]    (TFT)  "Enlarge bar graphs' user values";
        "BY" Padding(Gauge(Bar))     [pad_x, pad_y]      (TFT)  "Add pixels around the characters of bar graphs' user values";
        "BW" Angle(Gauge(Bar))       [angle]             (TFT)  "Turn bar graphs' user values";
        "BX" GaugeUserValue(Bar)     [bar, x, y, format] (TFT)  "Show a bar graph's value, scaled, as text that ends at x";
    }
    Instruments {
        "IP" DefineInstrument [dial, x, y, instrument, angle, start, end] (with_instruments()) "Place a stored instrument";
        "IA" SetGauge(Instrument)           [dial, value]        (with_instruments()) "Set an instrument's value";
        "IN" RedrawGauge(Instrument)        [dial]               (with_instruments()) "Draw an instrument again";
        "IS" SendGauge(Instrument)          [dial]               (with_instruments()) "Send an instrument's value";
        "ID" DeleteGauge(Instrument)        [dial, erase]        (with_instruments()) "Forget an instrument and its touch area";
        "FI" TextColours(Gauge(Instrument)) [fg, bg]             (with_instruments()) "Set the colours of instruments' user values";
        "IF" Font(Gauge(Instrument))        [font]               (with_instruments()) "Choose the font of instruments' user values";
        "IZ" Zoom(Gauge(Instrument))        [zoom_x, zoom_y]     (with_instruments()) "Enlarge instruments' user values";
        "IY" Padding(Gauge(Instrument))     [pad_x, pad_y]       (with_instruments()) "Add pixels around the characters of instruments' user values";
        "IW" Angle(Gauge(Instrument))       [angle]              (with_instruments()) "Turn instruments' user values";
        "IX" GaugeUserValue(Instrument)     [dial, x, y, format] (with_instruments()) "Show an instrument's value, scaled, as text that ends at x";
    }
    Menus {
        "NF" Font(Menu)        [font]              (MONO) "Choose the font of menus";
        "NZ" Zoom(Menu)        [zoom_x, zoom_y]    (MONO) "Enlarge menus";
        "NY" LineSpacing(Menu) [spacing]           (MONO) "Add pixels between items";
        "NW" Angle(Menu)       [widget_angle]      (MONO) "Turn menus";
        "NT" MenuAutoOpen      [menu_mode]         (MONO) "Choose who opens a touch menu";
        "ND" OpenMenu          [x, y, item, items] (MONO) "Open a menu with one item highlighted";
        "NN" MenuNext          []                  (MONO) "Highlight the next item";
        "NP" MenuPrevious      []                  (MONO) "Highlight the previous item";
        "NS" MenuSend          []                  (MONO) "Close the menu and send the item's number";
        "NM" MenuRun           [menu_code]         (MONO) "Close the menu and run the item's menu macro";
        "NA" MenuCancel        []                  (MONO) "Close the menu";
    }
    Touch {
        "FE" KeyBorderColours   [outer, inner, fill, pressed_outer, pressed_inner, pressed_fill] (TFT) "Set the colours of keys' borders";
        "AE" KeyBorder          [frame]                          (MONO) "Choose the frame of keys";
        "AE" KeyBorder          [key_border, angle]              (TFT)  "Choose the border of keys";
        "FC" ButtonColours      [fg, bg, pressed_fg, pressed_bg] (TFT)  "Set the colours of monochrome buttons";
        "AC" ButtonStyle        [button, angle, zoom_x, zoom_y]  (TFT)  "Choose the stored button for #AU and #AJ";
        "FA" LabelColours       [fg, pressed_fg]                 (TFT)  "Set the colours of labels";
        "AF" Font(Label)        [font]                           (EDIP) "Choose the font of labels";
        "AZ" Zoom(Label)        [zoom_x, zoom_y]                 (EDIP) "Enlarge labels";
        "AY" LineSpacing(Label) [spacing]                        (MONO) "Add pixels between a label's lines";
        "AY" Padding(Label)     [pad_x, pad_y]                   (TFT)  "Add pixels around a label's characters";
        "AW" Angle(Label)       [label_angle]                    (EDIP) "Turn labels";
        "AO" LabelOffset        [offset_x, offset_y]             (TFT)  "Shift the label of a pressed key";
        "AR" RadioGroup         [group]                          (EDIP) "Put new switches into a group, of which one is on at a time";
        "AT" Key                [x1, y1, x2, y2, down, up, label] (EDIP) "Define a key";
        "AK" Switch             [x1, y1, x2, y2, down, up, label] (EDIP) "Define a switch, which each touch toggles";
        "AU" PictureKey         [x, y, picture, down, up, label] (MONO) "Define a key that shows a stored picture";
        "AJ" PictureSwitch      [x, y, picture, down, up, label] (MONO) "Define a switch that shows a stored picture";
        "AU" PictureKey         [x, y, down, up, label]          (T32 | T43.inferred()) "Define a key that shows the chosen button";
        "AJ" PictureSwitch      [x, y, down, up, label]          (T32 | T43.inferred()) "Define a switch that shows the chosen button";
        "AM" MenuKey            [x1, y1, x2, y2, down, up, menu_code, menu_label] (MONO) "Define a key that opens a menu; `up` reports a cancelled menu";
        "AD" DrawingArea        [x1, y1, x2, y2, pen_width]      (MONO) "Define an area to draw in by touch";
        "AD" DrawingArea        [x1, y1, x2, y2, pen_width, colour] (TFT) "Define an area to draw in by touch";
        "AH" FreeArea           [x1, y1, x2, y2]                 (EDIP) "Define an area that reports touching, dragging and releasing";
        "AB" TouchGauge(Bar)    [bar]                            (EDIP) "Let touches set a bar graph";
        "A+" TouchGauge(Instrument) [dial]                       (with_instruments()) "Let touches set an instrument";
        "AA" TouchEnable        [on]                             (EDIP) "Turn the touch panel on or off";
        "AI" TouchInvert        [on]                             (EDIP) "Invert keys while they are touched";
        "AS" TouchBeep          [on]                             (EDIP | T43.inferred()) "Beep when a key is touched";
        "AO" TouchUpsideDown    [on]                             (E320) "Suit the touch panel to a display mounted upside down";
        "AQ" GaugeReporting     [reporting]                      (EDIP) "Choose when values set by touch are sent";
        "AN" InvertKey          [code]                           (EDIP) "Invert the key with this code";
        "AP" SetSwitch          [code, on]                       (EDIP) "Set the switch with this code";
        "AX" SendSwitch         [code]                           (EDIP) "Send the state of the switch with this code";
        // The eDIP240's list of revisions names #AG, and its tables do not.
        "AG" SendRadioGroup     [group]                          (EDIP | E240.since(1, 3).inferred()) "Send the code of the switch that is on in a group";
        "AL" DeleteTouch        [code_or_all, erase]             (EDIP) "Forget the touch area with this code";
        "AV" DeleteTouchAt      [x, y, erase]                    (EDIP) "Forget the touch area at this point";
        "@"  CalibrateTouch     []                               (E128 | E240 | E320) "Start calibrating the touch panel";
        "A@" CalibrateTouch     []                               (TFT)  "Start calibrating the touch panel";
    }
    Keyboard {
        "FK" KeyboardBorderColours(Normal)  [outer, inner, fill, pressed_outer, pressed_inner, pressed_fill] (T70) "Set the colours of the normal keys' border";
        "FS" KeyboardBorderColours(Special) [outer, inner, fill, pressed_outer, pressed_inner, pressed_fill] (T70) "Set the colours of the border of the special keys, whose codes are below 32";
        "KE" KeyboardBorders                [key_border, special_border] (T70) "Choose the borders of normal and of special keys";
        "FF" KeyboardLabelColours(Normal)   [fg, pressed_fg]             (T70) "Set the colours of the normal keys' labels";
        "FY" KeyboardLabelColours(Special)  [fg, pressed_fg]             (T70) "Set the colours of the special keys' labels";
        "KF" KeyboardFonts                  [letter_font, word_font, special_letter_font, special_word_font] (T70) "Choose the fonts for labels of one letter and for longer ones";
        "KL" KeyboardLabel                  [labelled_code, key_label]   (T70) "Give the key with this code another label";
        "KO" KeyboardLabelOffset            [offset_x, offset_y]         (T70) "Shift the label of a pressed key";
        "KB" DefineKeyboard                 [keyboard, keys]             (T70) "Define the keys of a keyboard";
        "KP" KeyboardPosition               [x1, y1, x2, y2, gap]        (T70) "Set the area that the keyboard fills";
    }
}
