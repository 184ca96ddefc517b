//! What each command does. The match has no catch-all: a new command must be given a meaning here.

use kitc_device::{Call, Op, Orientation};

use super::args::Args;
use super::style::Swatch;
use super::{Machine, tenths};
use crate::draw::line::Nib;
use crate::draw::{Brush, Phase};
use crate::geometry::{Angle, Point};
use crate::report::{Outcome, Problem};

impl Machine {
    pub(super) fn perform(&mut self, call: &Call) {
        // Coordinates past the edge are common in real projects, and are not reported.
        let orientation = Orientation::from_angle(self.canvas.axes().angle as i32);
        let call = call.clamped(orientation);
        for outside in call.out_of_range(orientation) {
            self.report(Problem::OutOfRange {
                letters: call.command.letters,
                cause: outside.to_string(),
            });
        }
        let outcome = self.dispatch(call.op(), Args(&call));
        self.note(outcome);
    }

    fn dispatch(&mut self, op: Op, args: Args) -> Outcome {
        let (screen, now) = (self.canvas.bounds(), self.now);
        let style = &mut self.style;
        match op {
            Op::TerminalColours => self.terminal.ink.set_colours(args),
            Op::TerminalWindow => self.set_terminal_window(args),
            Op::TerminalFont => self.set_terminal_font(args.byte("font"))?,
            Op::TerminalOff => self.terminal.on = false,
            Op::TerminalOn => self.terminal.on = true,
            Op::TerminalText => self.print_text(args.bytes("text")),
            Op::CursorPosition => self.move_cursor(args),
            Op::CursorVisible => self.show_cursor(args.on()),
            Op::SaveCursor => self.terminal.save_cursor(),
            Op::RestoreCursor => self.terminal.restore_cursor(),
            Op::PrintVersion => self.print(&self.lasting.identity.version.clone()),
            Op::PrintProjectName => self.print(&self.store.title.clone()),
            Op::PrintInterface => self.print_interface(),
            Op::PrintInfo => self.print_info(),

            Op::DisplayColours => style.display.set_colours(args),
            Op::DefineColour => style.define_colour(args),
            Op::Orientation => self.turn_screen(args.angle()),
            Op::ClearDisplay => self.canvas.fill(screen, style.background()),
            Op::FillDisplay => self.canvas.fill(screen, style.foreground()),
            Op::FillDisplayColour => self.canvas.fill(screen, style.named_brush(args)),
            Op::InvertDisplay => self.canvas.fill(screen, Brush::INVERT),
            Op::DisplayOff => self.view.hidden = true,
            Op::DisplayOn => self.view.hidden = false,
            Op::ShowClipboard => self.view.clipboard = true,
            Op::ShowNormal => self.view.clipboard = false,
            Op::BlinkDisplayMode if args.flag("mode") => {
                return Err(Problem::Unsimulated("a display mode other than blinking"));
            }
            Op::ScreenSaver => self.saver.choose(args, now),
            Op::ScreenSaverDim => self.saver.set_dimming(args),
            Op::ScreenSaverPicture => self.set_saver_picture(args)?,
            Op::ScreenSaverInvert => self.saver.set_inverting(args),
            Op::ScreenSaverTrigger => self.saver.trigger(args.flag("restart"), now),

            Op::Font(of) => style.lettering(of, args).set_font(args),
            Op::Zoom(of) => style.lettering(of, args).set_zoom(args),
            Op::Angle(of) => style.lettering(of, args).angle = args.angle(),
            Op::LineSpacing(of) => style.lettering(of, args).spacing = args.byte("spacing"),
            Op::Padding(of) => style.lettering(of, args).set_padding(args),
            Op::TextColours(of) => style.lettering(of, args).ink.set_colours(args),
            Op::SpaceWidth => style.text.layout.space = args.byte("width").into(),
            Op::TextMode => {
                style.text.ink.mode = args.byte("mode").into();
                style.text.ink.pattern = args.optional("pattern").or(style.text.ink.pattern);
            }
            Op::TextPattern => style.text.ink.pattern = args.optional("pattern"),
            Op::TextBlink => style.text.ink.blink = args.byte("blink").into(),
            Op::Text(align) => self.draw_text(args, align, self.style.text.angle)?,
            // The KIT's text has its top at the right.
            Op::VerticalText(align) => self.draw_text(args, align, Angle::ThreeQuarters)?,
            Op::TextInArea => self.draw_text_in_area(args)?,
            Op::StringCode => style.string_code = args.byte("code"),

            Op::LineColours => style.line.set_colours(args),
            Op::LineWidth => style.nib = Nib::new(args.byte("width"), args.byte("height")),
            Op::LineMode => style.line.mode = args.byte("mode").into(),
            Op::LinePattern => style.line.pattern = args.optional("pattern"),
            Op::LineBlink => style.line.blink = args.byte("blink").into(),
            Op::Point => self.draw_line([args.point(); 2])?,
            Op::Line => self.draw_line(args.ends())?,
            Op::LineTo => self.draw_line([self.style.line_end, args.point()])?,
            Op::MoveTo => style.line_end = args.point(),
            Op::Rectangle => self.draw_rectangle(args.rect())?,
            Op::RoundedRectangle => self.draw_rounded_rectangle(args.rect())?,
            Op::GraphX => {
                self.draw_graph(args, "ys", |end, step, y| Point::new(end.x + step, y))?
            }
            Op::GraphY => {
                self.draw_graph(args, "xs", |end, step, x| Point::new(x, end.y + step))?
            }

            Op::ClearArea => self.canvas.fill(args.rect(), style.background()),
            Op::FillArea => self.canvas.fill(args.rect(), style.foreground()),
            Op::FillAreaColour => self.canvas.fill(args.rect(), style.named_brush(args)),
            Op::InvertArea => self.canvas.fill(args.rect(), Brush::INVERT),
            Op::CopyArea => {
                let area = self.canvas.copy(args.rect());
                self.canvas.paste(&area, args.point_named("x3", "y3"));
            }
            Op::PatternColours => style.pattern.set_colours(args),
            Op::PatternArea => self.draw_pattern_area(args)?,
            Op::PatternBox => self.draw_pattern_box(args)?,
            Op::RoundedBox => self.draw_rounded_box(args)?,
            Op::Frame => self.draw_frame(args.rect(), args.byte("frame"), Brush::KEEP),
            Op::FrameBox => self.draw_frame(args.rect(), args.byte("frame"), Brush::OFF),
            Op::BorderColours => {
                Swatch::set_each(&mut style.border.colours, args, &["outer", "inner", "fill"]);
            }
            Op::BorderStyle => style.border.choose(args),
            Op::BorderBox => self.draw_border(args.rect(), self.style.border, false)?,

            Op::BitmapColours(of) => style.bitmap(of).ink.set_colours(args),
            Op::BitmapZoom(of) => style.bitmap(of).pose.zoom = args.zoom(),
            Op::BitmapAngle(of) => style.bitmap(of).pose.angle = args.angle(),
            Op::BitmapMirror(of) => style.bitmap(of).pose.mirror = args.on(),
            Op::BitmapTransparency(of) => style.bitmap(of).transparency = args.byte("mode").into(),
            Op::PictureMode => style.picture.ink.mode = args.byte("mode").into(),
            Op::PicturePattern => style.picture.ink.pattern = args.optional("pattern"),
            Op::PictureBlink => style.picture.ink.blink = args.byte("blink").into(),
            Op::Picture => self.draw_stored_picture(args)?,
            Op::InlinePicture => self.draw_inline_picture(args)?,
            Op::ClipboardPicture => self.draw_clipboard(args.point()),
            Op::Hardcopy => self.send_hardcopy(args)?,
            Op::CompressHardcopy => self.system.compress_hardcopy = true,
            Op::AnimationStill => self.draw_still(args)?,
            Op::DefineAnimation => self.define_animation(args)?,
            Op::AnimationType => self.set_playback(args)?,
            Op::AnimationTime => self.set_frame_time(args)?,
            Op::AnimationNext => self.step_animation(args, 1)?,
            Op::AnimationPrevious => self.step_animation(args, -1)?,
            Op::AnimationShow => self.show_animation_frame(args)?,
            Op::AnimationRunTo => self.run_animation_to(args)?,
            Op::DeleteAnimation => self.delete_animation(args),

            Op::SaveDisplay => self.clipboard = Some(self.canvas.copy(screen)),
            Op::SaveArea => self.clipboard = Some(self.canvas.copy(args.rect())),
            Op::RestoreArea => self.paste_clipboard(None),
            Op::PasteArea => self.paste_clipboard(Some(args.point())),

            Op::BlinkTime => self.view.blink_time = tenths(args.byte("time")),
            Op::BlinkClear => self.copy_phase(args.rect(), Phase::Second, false),
            Op::BlinkInvert => self.copy_phase(args.rect(), Phase::Second, true),
            Op::BlinkPattern => self.draw_pattern_in_phase(args, Phase::Second),
            Op::ShiftedBlinkClear => self.copy_phase(args.rect(), Phase::First, false),
            Op::ShiftedBlinkInvert => self.copy_phase(args.rect(), Phase::First, true),
            Op::ShiftedBlinkPattern => self.draw_pattern_in_phase(args, Phase::First),
            Op::BlinkArea => self.set_blink_area(args.rect()),

            Op::BarColours => {
                style.bar.ink.set_colours(args);
                style.bar.outline.set(args, "outline");
            }
            Op::BarPattern => style.bar.ink.pattern = args.optional("pattern"),
            Op::BarBorder => style.bar.border = args.byte("border"),
            Op::BarLineWidth => style.bar.line_width = args.byte("width"),
            Op::DefineBar(direction) => self.define_bar(args, direction)?,
            Op::DefineInstrument => self.define_instrument(args)?,
            Op::SetGauge(kind) => self.set_gauge(args.gauge(kind), args.byte("value"))?,
            Op::RedrawGauge(kind) => self.draw_gauge(args.gauge(kind))?,
            Op::SendGauge(kind) => self.send_gauge(args.gauge(kind))?,
            Op::DeleteGauge(kind) => self.delete_gauge(args.gauge(kind), args.flag("erase")),
            Op::GaugeUserValue(kind) => self.define_user_value(args, kind)?,

            Op::MenuAutoOpen => self.set_menu_opening(args.byte("mode"))?,
            Op::OpenMenu => self.open_menu_box(args)?,
            Op::MenuNext => self.step_menu(1),
            Op::MenuPrevious => self.step_menu(-1),
            Op::MenuSend => self.send_menu_choice(),
            Op::MenuRun => self.run_menu_choice(args.byte("menu"))?,
            Op::MenuCancel => _ = self.close_menu(),

            Op::RunMacro(kind) => self.call_macro(kind, args.byte("macro"))?,
            Op::DisableMacros => self.macros.set_enabled(args, false),
            Op::EnableMacros => self.macros.set_enabled(args, true),
            Op::SelectPage => self.macros.select_page(args.byte("page")),
            Op::SavePage => self.macros.save_page(),
            Op::RestorePage => self.macros.restore_page(),
            Op::DelayedMacro => self.timers.delay_macro(args, now),
            Op::AutoMacros(repeat) => self.timers.start_automatic(args, repeat, now),
            Op::DefineProcess => self.timers.define_process(args, now),
            Op::ProcessTime => self.timers.set_process_time(args, now),
            Op::RunProcesses => self.timers.paused = !args.on(),

            Op::KeyBorderColours => style.key.set_border_colours(args),
            Op::KeyBorder => style.key.set_border(args),
            Op::ButtonColours => style.key.set_button_colours(args),
            Op::ButtonStyle => style.key.set_button(args),
            Op::LabelColours => {
                Swatch::set_each(&mut style.key.label_colours, args, &["fg", "pressed_fg"]);
            }
            Op::LabelOffset => style.key.set_label_offset(args),
            Op::RadioGroup => self.touch.group = args.byte("group"),
            Op::Key | Op::Switch | Op::PictureKey | Op::PictureSwitch | Op::MenuKey => {
                self.define_key(op, args)?;
            }
            Op::DrawingArea => self.define_drawing_area(args)?,
            Op::FreeArea => self.define_free_area(args.rect())?,
            Op::TouchGauge(kind) => self.define_gauge_area(args.gauge(kind))?,
            Op::TouchEnable => self.touch.set_scan(args.byte("on")),
            Op::TouchInvert => self.touch.inverts = args.on(),
            Op::TouchBeep => self.touch.beeps = args.on(),
            Op::GaugeReporting => self.touch.reporting = args.byte("mode").into(),
            Op::InvertKey => self.invert_key(args.byte("code"))?,
            Op::SetSwitch => self.set_switch(args.byte("code"), args.on())?,
            Op::SendSwitch => self.send_switch(args.byte("code"))?,
            Op::SendRadioGroup => self.send_radio_group(args.byte("group")),
            Op::DeleteTouch => self.delete_areas_with(args.byte("code"), args.flag("erase")),
            Op::DeleteTouchAt => self.delete_area_at(args.point(), args.flag("erase")),
            Op::CalibrateTouch => return Err(Problem::Unsimulated("calibrating the touch panel")),
            Op::FieldKey => self.define_field_key(args, Angle::None)?,
            Op::VerticalFieldKey => self.define_field_key(args, Angle::ThreeQuarters)?,
            Op::NumberFields => self.number_fields(),
            Op::ClearFields => self.delete_areas_with(0, false),
            Op::SendKey => self.send_held_key(),

            Op::Backlight => self.light.switch(args.byte("state"), now),
            Op::ToggleBacklight => self.light.switch_or_toggle(args.byte("state"), now),
            Op::Brightness => self.set_brightness(args.byte("brightness"))?,
            Op::BrightnessUp => self.step_brightness(1)?,
            Op::BrightnessDown => self.step_brightness(-1)?,
            Op::BrightnessFade => self.light.set_fade(args.byte("time")),
            Op::BrightnessGauge(kind) => self.tie_brightness(args.gauge(kind))?,
            Op::SaveBrightness => self.lasting.light = self.light.settings(),

            Op::WritePort => self.ports.write(args),
            Op::ReadPort => self.send_port(args.byte("port")),
            Op::PortScan => self.set_port_scan(args.on()),
            Op::InvertPort => self.ports.inverted = args.on(),
            Op::OutputCount => self.ports.take_outputs_from_top(args.byte("outputs")),
            Op::OutputMask => self.ports.output_lines = args.byte("mask"),
            Op::ExtendedOutputs => self.ports.write_extended(args),
            Op::MatrixKeyboard => self.ports.define_matrix(args),
            Op::AssignBitMacro => self.ports.assign_bit_macro(args),
            Op::AssignMatrixMacro => self.ports.assign_matrix_macro(args),
            Op::Pwm => self.ports.set_pwm(args),

            Op::CalibrateAnalog => self.calibrate_analog(args),
            Op::AnalogScan => self.set_analog_scan(args.on()),
            Op::SendAnalog => self.send_analog(args),
            Op::AnalogLimits => self.set_analog_limits(args),
            Op::AssignAnalogMacro => self.analog.assign_macro(args),
            Op::AnalogGauge(kind) => self.analog.tie(args, kind),
            Op::RedrawAnalogGauges => self.update_analog_gauges(args),
            Op::AnalogScale => self.analog.set_scale(args)?,
            Op::SendAnalogValue => self.send_analog_value(args),
            Op::PrintAnalogValue => self.print(&self.analog_value(args)),
            Op::DrawAnalogValue => self.draw_analog_value(args)?,
            Op::AnalogOutput => self.analog.output.start_ramp(args, now),
            Op::AnalogRamp => self.analog.output.set_curve(args),

            Op::Wait => self.macros.wait_until = now + tenths(args.byte("time")),
            Op::Buzzer => self.system.buzzer.set(args.byte("state"), now),
            Op::SendBytes => self.send(args.bytes("data")),
            Op::SendVersion => self.respond(b'V', &self.lasting.identity.version.clone()),
            Op::SendProjectName => self.respond(b'J', &self.store.title.clone()),
            Op::SendInfo => self.respond(b'I', &self.lasting.identity.info(self.device)),
            Op::SetAddress | Op::SerialSettings => self.system.address = args.optional("address"),
            Op::PowerDown => self.power_down(args),

            // These concern the panel's electronics, its mounting or the wire: there is nothing to show.
            Op::Contrast
            | Op::ResetDisplay
            | Op::BlinkDisplayMode
            | Op::TouchUpsideDown
            | Op::Select
            | Op::Deselect
            | Op::SpiSettings
            | Op::I2cSettings => {}
        }
        Ok(())
    }
}
