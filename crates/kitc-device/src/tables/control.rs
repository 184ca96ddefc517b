//! Macros, brightness, inputs and outputs.

use super::{
    ALL, E128, E240, E320, EDIP, KIT, MONO, PLUG, T32, T43, TFT, widgets::with_instruments,
};
use crate::{
    Gauge::{Bar, Instrument},
    Lettering,
    MacroKind::{Analog, Bit, Matrix, Menu, Normal, Port, Process, Touch},
    Repeat::{Cyclic, Once, PingPong},
};

const CHANNEL: Lettering = Lettering::Analog;

rows! {
    Macros {
        "MN" RunMacro(Normal)     [normal_macro]      (ALL)                     "Run a macro";
        "MT" RunMacro(Touch)      [touch_macro]       (ALL)                     "Run a touch macro";
        "MM" RunMacro(Menu)       [menu_macro]        (MONO)                    "Run a menu macro";
        "MP" RunMacro(Port)       [port_macro]        (TFT | E128 | PLUG | KIT) "Run a port macro";
        "MB" RunMacro(Bit)        [bit_macro]         (TFT | E128 | PLUG)       "Run a bit macro";
        "MX" RunMacro(Matrix)     [matrix_macro]      (TFT)                     "Run a matrix macro";
        "MC" RunMacro(Process)    [process_macro]     (TFT)                     "Run a process macro";
        "MV" RunMacro(Analog)     [analog_macro]      (TFT | PLUG)              "Run an analog macro";
        "ML" DisableMacros        [kind, from, to]    (TFT | E320)              "Keep a range of macros from running";
        "MU" EnableMacros         [kind, from, to]    (TFT | E320)              "Let a range of macros run again";
        "MK" SelectPage           [page]              (TFT | E320)              "Choose the page; what it lacks comes from page 0";
        "MW" SavePage             []                  (TFT | E320)              "Remember the page";
        "MR" RestorePage          []                  (TFT | E320)              "Return to the remembered page";
        "MG" DelayedMacro         [later_macro, time] (EDIP)                    "Run a macro after a delay, unless input comes first";
        "ME" AutoMacros(Once)     [first, last, time] (EDIP)                    "Run a series of macros once, until input comes";
        "MA" AutoMacros(Cyclic)   [first, last, time] (ALL)                     "Run a series of macros over and over, until input comes";
        "MJ" AutoMacros(PingPong) [first, last, time] (ALL)                     "Run a series of macros back and forth, until input comes";
        "MD" DefineProcess        [process, repeat, process_first, process_last, time] (EDIP | E240.since(1, 1)) "Run a series of macros in the background";
        "MZ" ProcessTime          [process, time]     (EDIP | E240.since(1, 1)) "Change a process's interval; 0 stops it";
        "MS" RunProcesses         [on]                (EDIP | E240.since(1, 1)) "Pause or resume all processes";
    }
    Backlight {
        "YL" Backlight                   [state]      (EDIP)               "Turn the light on or off";
        "YH" Brightness                  [brightness] (EDIP)               "Set the brightness";
        "YN" BrightnessUp                []           (TFT | PLUG)         "Raise the brightness by a step";
        "YP" BrightnessDown              []           (TFT | PLUG)         "Lower the brightness by a step";
        "YZ" BrightnessFade              [fade_time]  (TFT | E128)         "Set how long a change from dark to full brightness takes";
        "YB" BrightnessGauge(Bar)        [bar]        (TFT | PLUG)         "Let a bar graph set the brightness";
        "Y+" BrightnessGauge(Instrument) [dial]       (with_instruments()) "Let an instrument set the brightness";
        "Y@" SaveBrightness              []           (TFT | E128 | PLUG)  "Keep the brightness settings for the next power-on";
    }
    Ports {
        // The eDIP240's text names #YW and two parameters, but not their values.
        "YW" WritePort         [port, port_value]            (ALL | E240.since(1, 6).inferred()) "Set outputs";
        "YR" ReadPort          [port]                        (TFT | E128 | PLUG | KIT) "Send the state of inputs";
        "YA" PortScan          [on]                          (TFT | E128 | PLUG | KIT) "Watch the inputs for changes";
        "YI" InvertPort        [on]                          (TFT | E128 | PLUG | KIT) "Invert the inputs";
        "YM" OutputCount       [outputs]                     (E128 | KIT)              "Make this many lines outputs, counted down from input 8";
        "YM" OutputMask        [mask]                        (PLUG)                    "Choose the lines that are outputs";
        "YM" MatrixKeyboard    [inputs, outputs, debounce]   (TFT)                     "Scan a key matrix on the ports";
        "YD" AssignBitMacro    [input, edge, new_bit_macro]  (T32 | T43.since(1, 1) | E128 | PLUG) "Choose the bit macro for an edge on an input";
        "YX" AssignMatrixMacro [key, new_matrix_macro]       (T32 | T43.since(1, 1))   "Choose the matrix macro for a key";
        "YE" ExtendedOutputs   [from, to, action]            (T32 | T43.since(1, 4) | E128) "Set outputs of external shift registers";
        "YO" Pwm               [pwm_channel, frequency, high, low] (PLUG)              "Put a pulse train on port 5; `high` to `low` is its duty";
    }
    Analog {
        "V@" CalibrateAnalog         [channel, millivolts]              (TFT | PLUG) "Calibrate an input against the voltage that is applied";
        "VA" AnalogScan              [on]                               (TFT | PLUG) "Watch the inputs for changes";
        "VD" SendAnalog              [channel]                          (TFT | PLUG) "Send an input's voltage in mV";
        "VK" AnalogLimits            [channel, lower, upper, hysteresis] (TFT | PLUG) "Set the limits that start analog macros";
        "VM" AssignAnalogMacro       [event, new_analog_macro]          (T32 | T43.since(1, 1)) "Choose the analog macro for an event";
        "VB" AnalogGauge(Bar)        [any_channel, analog_bar]          (TFT | PLUG) "Tie a bar graph, scaled in units of 20 mV, to a channel";
        "V+" AnalogGauge(Instrument) [channel, dial]                    (with_instruments()) "Tie an instrument, scaled in units of 20 mV, to a channel";
        "VR" RedrawAnalogGauges      [channel]                          (TFT | PLUG) "Update what is tied to a channel";
        // Our copy of the eDIPTFT43's table has shifted letters in this row.
        "FV" TextColours(CHANNEL)    [channel, fg, bg]                  (T32 | T43.inferred()) "Set the colours of a channel's user value";
        "VF" Font(CHANNEL)           [any_channel, font]                (TFT | PLUG) "Choose the font of a channel's user value";
        "VZ" Zoom(CHANNEL)           [any_channel, zoom_x, zoom_y]      (TFT | PLUG) "Enlarge a channel's user value";
        "VY" Padding(CHANNEL)        [channel, pad_x, pad_y]            (TFT)        "Add pixels around the characters of a channel's user value";
        "VW" Angle(CHANNEL)          [any_channel, widget_angle]        (TFT | PLUG) "Turn a channel's user value";
        "VE" AnalogScale             [any_channel, format]              (TFT | PLUG) "Define how mV become the user value";
        "VS" SendAnalogValue         [any_channel]                      (TFT | PLUG) "Send the user value";
        "VT" PrintAnalogValue        [any_channel]                      (TFT | PLUG) "Print the user value in the terminal";
        "VG" DrawAnalogValue         [any_channel, x, y]                (TFT | PLUG) "Draw the user value as text that ends at x";
        "VO" AnalogOutput            [output_channel, value, time, ramp] (PLUG)      "Move the analogue output to a value";
        "VU" AnalogRamp              [output_channel, ramp_points]      (PLUG)       "Define ramp 4 of the analogue output";
    }
    System {
        "X"  Wait            [time]                  (ALL)                     "Wait";
        "YS" Buzzer          [state]                 (EDIP)                    "Turn the buzzer on or off";
        "SB" SendBytes       [data]                  (EDIP)                    "Send bytes to the host";
        "SV" SendVersion     []                      (EDIP)                    "Send the model and firmware version";
        "SJ" SendProjectName []                      (TFT | E128 | PLUG)       "Send the project's title";
        "SI" SendInfo        []                      (EDIP | E240.since(1, 3)) "Send screen size, versions, memory size and checksums";
        // The eDIP240's list of revisions names #KA, and its tables do not.
        "KA" SetAddress      [address]               (TFT | E128 | E320 | KIT | E240.since(1, 3).inferred()) "Set the display's bus address";
        "PD" PowerDown       [sleep_mode, touch_wakes]  (E128)                 "Power down";
        "PD" PowerDown       [wake]                  (E320)                    "Power down";
        "+R" SerialSettings  [baud, address, save]   (PLUG)                    "Set the baud rate and the RS-485 address";
        "+S" SpiSettings     [spi_mode, lsb_first, save] (PLUG)                "Set the SPI mode";
        "+I" I2cSettings     [address, save]         (PLUG)                    "Set the I2C address";
    }
}
