//! The commands whose letters or parameters only the KIT129 has. The rest of
//! its table is in the rows that it shares with the eDIP displays.

use super::KIT;
use crate::{
    Align::{Centre, Left, Right},
    Direction,
    Gauge::Bar,
    Lettering::Text,
};

rows! {
    Terminal {
        "QC" CursorVisible  [on]           (KIT) "Show or hide the cursor";
        "O"  CursorPosition [column, line] (KIT) "Move the cursor; the top left corner is 1,1";
        "FT" TerminalFont   [font]         (KIT) "Choose the terminal's font";
    }
    Text {
        "L"  TextMode             [mode, pattern]        (KIT) "Choose how text combines with the screen, and its pattern";
        "F"  Font(Text)           [font, zoom_x, zoom_y] (KIT) "Choose the font and enlarge it";
        "ZL" Text(Left)           [x, y, text]           (KIT) "Draw text that starts at x";
        "ZZ" Text(Centre)         [x, y, text]           (KIT) "Draw text centred on x";
        "ZR" Text(Right)          [x, y, text]           (KIT) "Draw text that ends at x";
        "ZO" VerticalText(Left)   [x, y, text]           (KIT) "Draw turned text whose top is at y";
        "ZM" VerticalText(Centre) [x, y, text]           (KIT) "Draw turned text centred on y";
        "ZU" VerticalText(Right)  [x, y, text]           (KIT) "Draw turned text whose bottom is at y";
    }
    Lines {
        "V"  LineMode         [mode]           (KIT) "Choose how lines and patterned areas combine with the screen";
        "P"  Point            [x, y]           (KIT) "Draw a point";
        "G"  Line             [x1, y1, x2, y2] (KIT) "Draw a line";
        "W"  LineTo           [x, y]           (KIT) "Draw a line on from the last end point";
        "RR" Rectangle        [x1, y1, x2, y2] (KIT) "Draw the outline of a rectangle";
        "RN" RoundedRectangle [x1, y1, x2, y2] (KIT) "Draw the outline of a rectangle with round corners";
    }
    Areas {
        "RJ" RoundedBox [x1, y1, x2, y2, pattern] (KIT) "Draw a rectangle with round corners, filled with a pattern";
    }
    Pictures {
        "UE" Picture  [x, y, picture]  (KIT)            "Draw a stored picture";
        // The datasheet's table says #UH, and its description and example say #H.
        "H"  Hardcopy [x1, y1, x2, y2] (KIT.inferred()) "Send an area as a picture; the datasheet has both this and #UH";
    }
    Blinking {
        "QD" BlinkArea [x1, y1, x2, y2] (KIT) "Make one area alternate with its inverse, in place of the cursor";
    }
    Bars {
        "BR" DefineBar(Direction::Right) [bar, x1, y1, x2, y2, start, end, pattern] (KIT) "Define a bar graph that grows to the right";
        "BL" DefineBar(Direction::Left)  [bar, x1, y1, x2, y2, start, end, pattern] (KIT) "Define a bar graph that grows to the left";
        "BO" DefineBar(Direction::Up)    [bar, x1, y1, x2, y2, start, end, pattern] (KIT) "Define a bar graph that grows upwards";
        "BU" DefineBar(Direction::Down)  [bar, x1, y1, x2, y2, start, end, pattern] (KIT) "Define a bar graph that grows downwards";
        "B"  SetGauge(Bar)               [bar, value]                               (KIT) "Set a bar graph's value";
    }
    Touch {
        "TH" FieldKey         [field1, field2, field_code, form, field_label] (KIT) "Join the fields between two corners into a key";
        "TV" VerticalFieldKey [field1, field2, field_code, form, field_label] (KIT) "Join fields into a key with a turned label";
        "TP" NumberFields     []         (KIT) "Give the fields the codes 1 to 15";
        "TR" ClearFields      []         (KIT) "Turn all fields off";
        "TI" TouchInvert      [on]       (KIT) "Invert keys while they are touched";
        "TS" TouchBeep        [on]       (KIT) "Beep when a key is touched";
        "TM" InvertKey        [code]     (KIT) "Invert the key with this code";
        "TW" SendKey          []         (KIT) "Send the code of the key that is held";
        "TA" TouchEnable      [key_scan] (KIT) "Turn the keys on or off";
    }
    Backlight {
        "YL" ToggleBacklight [light_state] (KIT) "Turn the light on or off";
    }
    System {
        "J"  Buzzer    [state]       (KIT) "Turn the buzzer on or off";
        "S"  SendBytes [data]        (KIT) "Send bytes to the host";
        "KS" Select    [bus_address] (KIT) "Make the display with this address listen";
        "KD" Deselect  [bus_address] (KIT) "Make the display with this address ignore commands";
    }
}
