//! Menus, worked by commands or by touch.
//!
//! Screenshots of an eDIP240 confirm the box, its text and its place below a key. The highlight,
//! the other directions and the other families are inferred.

use kitc_device::{Direction, Family, MacroKind, NEW_LINE, TextSyntax};

use super::Machine;
use super::args::Args;
use super::keys::Role;
use super::style::TextStyle;
use super::touch::{AreaId, TouchArea, TouchKind};
use crate::draw::line::{self, Nib};
use crate::draw::text::{self, Line};
use crate::draw::{Brush, Snippet};
use crate::geometry::{Axes, Point, Rect};
use crate::report::Outcome;

/// The width of the line around the items.
const OUTLINE: i32 = 1;
/// Between the outline and the widest item's text.
const LEFT_MARGIN: i32 = 3;
const RIGHT_MARGIN: i32 = 1;

/// The menu of a touch key, while it is closed.
#[derive(Clone, Debug)]
pub struct MenuPlan {
    pub first_code: u8,
    direction: Direction,
    items: Vec<u8>,
    style: TextStyle,
}

impl MenuPlan {
    /// Takes the direction and the items out of a key's text, and leaves its label.
    pub fn split_off(
        syntax: TextSyntax,
        text: &mut Vec<u8>,
        first_code: u8,
        style: TextStyle,
    ) -> Self {
        let direction = match text.drain(..text.len().min(1)).next() {
            Some(b'R') => Direction::Right,
            Some(b'L') => Direction::Left,
            Some(b'O') => Direction::Up,
            _ => Direction::Down,
        };
        let end = syntax.split(text, NEW_LINE).0.len();
        let items = text.drain(end..).skip(1).collect();
        Self {
            first_code,
            direction,
            items,
            style,
        }
    }
}

/// The key that a touch menu belongs to.
#[derive(Clone, Copy, Debug)]
struct Owner {
    key: AreaId,
    rect: Rect,
    first_code: u8,
    cancel_code: u8,
    /// The touch that opened the menu has ended.
    released: bool,
}

#[derive(Clone, Debug)]
pub struct Menu {
    items: Vec<(Rect, Line)>,
    selected: Option<usize>,
    background: Snippet,
    owner: Option<Owner>,
}

impl Menu {
    /// `None` unless it is a touch menu.
    pub fn touch_areas(&self) -> Option<Vec<TouchArea>> {
        let first_code = self.owner?.first_code;
        let area = |(index, (rect, line)): (usize, &(Rect, Line))| TouchArea {
            rect: *rect,
            kind: TouchKind::MenuItem {
                code: first_code.wrapping_add(index as u8),
            },
            label: line.iter().map(|letter| letter.code).collect(),
        };
        Some(self.items.iter().enumerate().map(area).collect())
    }

    fn item_at(&self, point: Point) -> Option<usize> {
        self.items.iter().position(|(rect, _)| rect.contains(point))
    }
}

impl Machine {
    pub(super) fn set_menu_opening(&mut self, mode: u8) -> Outcome {
        if mode != 2 {
            self.touch.opens_menus = mode != 0;
            return Ok(());
        }
        self.touch
            .menu_asked_for
            .take()
            .map_or(Ok(()), |key| self.open_touch_menu(key))
    }

    pub(super) fn open_menu_box(&mut self, args: Args) -> Outcome {
        let items = self.lines(args.bytes("items"));
        let selected = usize::from(args.byte("item")).clamp(1, items.len()) - 1;
        self.close_menu();
        self.open_menu(items, self.style.menu, |rect| rect.moved_to(args.point()))?;
        self.select_item(Some(selected));
        Ok(())
    }

    /// It opens beside its key, and is pushed back onto the screen where it would leave it.
    pub(super) fn open_touch_menu(&mut self, id: AreaId) -> Outcome {
        let Some(area) = self.touch.area(id) else {
            return Ok(());
        };
        let Some((Role::Menu(plan), cancel_code)) =
            area.key().map(|key| (key.role.clone(), key.up))
        else {
            return Ok(());
        };
        let (key, screen) = (area.rect, self.canvas.bounds());
        self.close_menu();
        let items = text::parse(&plan.items, self.device.text_syntax());
        // The key is inverted before the menu covers it, so only a menu that can be drawn may open.
        self.font(plan.style.font)?;
        self.flash_key(id);
        self.open_menu(items, plan.style, |menu| {
            let corner = match plan.direction {
                Direction::Right => Point::new(key.right + 1, key.top),
                Direction::Left => Point::new(key.left - menu.width(), key.top),
                Direction::Up => Point::new(key.left, key.top - menu.height()),
                Direction::Down => Point::new(key.left, key.bottom + 1),
            };
            let (right, bottom) = (
                screen.width() - menu.width(),
                screen.height() - menu.height(),
            );
            menu.moved_to(
                Rect {
                    right,
                    bottom,
                    ..screen
                }
                .nearest(corner),
            )
        })?;
        if let Some(menu) = &mut self.menu {
            let released = self.touch.finger.is_none();
            menu.owner = Some(Owner {
                key: id,
                rect: key,
                first_code: plan.first_code,
                cancel_code,
                released,
            });
        }
        Ok(())
    }

    fn open_menu(
        &mut self,
        lines: Vec<Line>,
        style: TextStyle,
        place: impl FnOnce(Rect) -> Rect,
    ) -> Outcome {
        let font = self.font(style.font)?;
        let face = self.typeface(&font, style);
        let widest = lines.iter().map(|line| face.width(line)).max().unwrap_or(0);
        let (width, height) = (LEFT_MARGIN + widest + RIGHT_MARGIN, face.pitch());
        let size = style.angle.turn(
            width + 2 * OUTLINE,
            height * lines.len() as i32 + 2 * OUTLINE,
        );
        let rect = place(Rect::at(Point::default(), size.0, size.1));

        let background = self.canvas.copy(rect);
        if matches!(self.device.family, Family::Edip128 | Family::Plug) {
            self.clipboard = Some(background.clone());
        }
        self.canvas.fill(rect, Brush::OFF);
        line::outline(&mut self.canvas, rect, Nib::FINE, &Brush::ON.into());
        let (axes, _) = Axes::filling(rect, style.angle);
        let mut items = Vec::new();
        for (index, line) in (0..).zip(lines) {
            let row = Rect::at(Point::new(OUTLINE, OUTLINE + index * height), width, height);
            let corner = row.corner().moved(LEFT_MARGIN, 0);
            face.draw_line(&mut self.canvas, axes, corner, &line);
            items.push((axes.outer_rect(row), line));
        }
        self.menu = Some(Menu {
            items,
            selected: None,
            background,
            owner: None,
        });
        Ok(())
    }

    fn select_item(&mut self, index: Option<usize>) {
        let Some(menu) = &mut self.menu else { return };
        let old = std::mem::replace(&mut menu.selected, index);
        for (rect, _) in [old, index]
            .into_iter()
            .flatten()
            .filter_map(|index| menu.items.get(index))
        {
            self.canvas.fill(*rect, Brush::INVERT);
        }
    }

    pub(super) fn step_menu(&mut self, step: isize) {
        if let Some(menu) = &self.menu {
            let next = menu
                .selected
                .map_or(0, |index| index.saturating_add_signed(step));
            self.select_item(Some(next.min(menu.items.len() - 1)));
        }
    }

    /// Puts the background back, and gives the index of the item that was selected.
    pub(super) fn close_menu(&mut self) -> Option<u8> {
        let menu = self.menu.take()?;
        self.canvas
            .paste(&menu.background, menu.background.rect.corner());
        if let Some(owner) = menu.owner {
            self.flash_key(owner.key);
        }
        menu.selected.map(|index| index as u8)
    }

    pub(super) fn send_menu_choice(&mut self) {
        let number = self.close_menu().map_or(0, |index| index.wrapping_add(1));
        self.respond(b'N', &[number]);
    }

    pub(super) fn run_menu_choice(&mut self, first: u8) -> Outcome {
        let choice = self.close_menu();
        choice.map_or(Ok(()), |index| {
            self.call_macro(MacroKind::Menu, first.wrapping_add(index))
        })
    }

    /// Says whether a touch menu is open, which then has the touch to itself.
    pub(super) fn press_in_menu(&mut self, point: Point) -> bool {
        self.drag_in_menu(point);
        self.menu.as_ref().is_some_and(|menu| menu.owner.is_some())
    }

    pub(super) fn drag_in_menu(&mut self, point: Point) {
        if let Some(menu) = self.menu.as_ref().filter(|menu| menu.owner.is_some()) {
            self.select_item(menu.item_at(point));
        }
    }

    /// Letting go on an item chooses it, and elsewhere cancels. Inferred: if the touch that opened
    /// the menu ends on its key, the menu stays for a second touch.
    pub(super) fn release_in_menu(&mut self, point: Point) -> bool {
        let Some(Menu {
            owner: Some(owner),
            selected,
            ..
        }) = &mut self.menu
        else {
            return false;
        };
        if selected.is_none() && !owner.released && owner.rect.contains(point) {
            owner.released = true;
            return true;
        }
        let owner = *owner;
        match self
            .close_menu()
            .map(|index| owner.first_code.wrapping_add(index))
        {
            Some(code) if !self.start_for_user(MacroKind::Menu, code) => {
                self.respond(b'N', &[code])
            }
            Some(_) => {}
            None => self.report_code(owner.cancel_code),
        }
        true
    }
}
