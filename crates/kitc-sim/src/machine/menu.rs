//! Menus, worked by commands or by touch.
//!
//! Screenshots of an eDIP240 confirm the box, its text and its place below a key. The highlight,
//! the other directions and the other families are inferred.

use kitc_device::{Action as A, Contact, Family, NEW_LINE, Response};
use kitc_engine::{Area, AreaId, Axes, Engine, Key, Outcome, Point, Rect, TextStyle};

use super::areas::{Areas, Purpose, TouchArea, TouchKind};
use super::{Painter, UNKNOWN_COMMAND};
use crate::draw::line::{self, PointSize};
use crate::draw::text::{self, Letter};
use crate::draw::{Brush, Canvas, Snippet};

/// The width of the line around the items.
const OUTLINE: i32 = 1;
/// Between the outline and the widest item's text.
const LEFT_MARGIN: i32 = 3;
const RIGHT_MARGIN: i32 = 1;

/// The menu of a touch key, while it is closed.
#[derive(Clone, Debug)]
pub struct MenuPlan {
    pub first_code: u8,
    /// The letter for the side of the key on which it opens.
    direction: Option<u8>,
    items: Vec<u8>,
    style: TextStyle,
}

impl MenuPlan {
    /// `None` unless the command defines a menu key.
    pub fn of(action: A, engine: &Engine) -> Option<Self> {
        let A::MenuKey(_, _, first_code, text) = action else {
            return None;
        };
        let rest = text.get(1..).unwrap_or_default();
        let (_, items) = engine.device.text_syntax().split(rest, NEW_LINE);
        Some(Self {
            first_code,
            direction: text.first().copied(),
            items: items.unwrap_or_default().to_vec(),
            style: engine.settings.menu,
        })
    }

    /// It opens beside its key, and is pushed back onto the screen where it would leave it.
    fn corner(&self, key: Rect, menu: Rect, screen: Rect) -> Point {
        let corner = match self.direction {
            Some(b'R') => Point::new(key.right + 1, key.top),
            Some(b'L') => Point::new(key.left - menu.width(), key.top),
            Some(b'O') => Point::new(key.left, key.top - menu.height()),
            _ => Point::new(key.left, key.bottom + 1),
        };
        let x = corner.x.min(screen.width() - menu.width());
        Point::new(
            x.max(0),
            corner.y.min(screen.height() - menu.height()).max(0),
        )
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
struct OpenMenu {
    items: Vec<(Rect, Vec<Letter>)>,
    selected: Option<usize>,
    background: Snippet,
    owner: Option<Owner>,
}

impl OpenMenu {
    /// `place` gives the corner for a menu of that size.
    fn draw(
        painter: &mut Painter,
        items: &[u8],
        style: TextStyle,
        place: impl FnOnce(Rect) -> Point,
    ) -> Outcome<Self> {
        let face = painter.typeface(style)?;
        let lines = text::parse(items, painter.device.text_syntax());
        let widest = lines.iter().map(|line| face.width(line)).max().unwrap_or(0);
        let (width, height) = (LEFT_MARGIN + widest + RIGHT_MARGIN, face.pitch());
        let (across, down) = style.angle.turn(width, height * lines.len() as i32);
        let rect = Rect::at(Point::default(), across + 2 * OUTLINE, down + 2 * OUTLINE);
        let rect = rect.moved_to(place(rect));

        let background = painter.canvas.copy(rect);
        if matches!(painter.device.family, Family::Edip128 | Family::Plug) {
            painter.canvas.clipboard = Some(background.clone());
        }
        painter.canvas.fill(rect, Brush::OFF);
        line::outline(painter.canvas, rect, PointSize::FINE, &Brush::ON.into());
        let (axes, _) = Axes::filling(rect, style.angle);
        let mut items = Vec::new();
        for (index, line) in (0..).zip(lines) {
            let row = Rect::at(Point::new(OUTLINE, OUTLINE + index * height), width, height);
            let corner = row.corner().moved(LEFT_MARGIN, 0);
            face.draw_line(painter.canvas, axes, corner, &line);
            items.push((axes.outer_rect(row), line));
        }
        Ok(Self {
            items,
            selected: None,
            background,
            owner: None,
        })
    }

    /// An index past the last item selects that one.
    fn select(&mut self, index: Option<usize>, canvas: &mut Canvas) {
        let new = index.map(|index| index.min(self.items.len() - 1));
        let old = std::mem::replace(&mut self.selected, new);
        for index in [old, new].into_iter().flatten() {
            canvas.fill(self.items[index].0, Brush::INVERT);
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Menus {
    open: Option<OpenMenu>,
    /// A touch menu waits for the host to open it.
    host_opens: bool,
    /// The key whose menu the host has been asked to open.
    asked_for: Option<AreaId>,
}

impl Menus {
    /// `is_touched` says whether a finger is on the panel.
    pub fn execute(
        &mut self,
        action: A,
        is_touched: bool,
        areas: &mut Areas,
        painter: &mut Painter,
    ) -> Outcome {
        match action {
            A::MenuAutoOpen(2) => {
                if let Some(key) = self.asked_for.take() {
                    self.open_at_key(key, is_touched, areas, painter)?;
                }
            }
            A::MenuAutoOpen(mode) => self.host_opens = mode == 0,
            A::OpenMenu(at, item, items) => {
                self.close(areas, painter);
                let menu = OpenMenu::draw(painter, items, painter.settings.menu, |_| at)?;
                let index = item.saturating_sub(1).into();
                self.open.insert(menu).select(Some(index), painter.canvas);
            }
            A::MenuNext | A::MenuPrevious => {
                let step = if action == A::MenuNext { 1 } else { -1 };
                if let Some(menu) = &mut self.open {
                    let next = menu.selected.map_or(0, |at| at.saturating_add_signed(step));
                    menu.select(Some(next), painter.canvas);
                }
            }
            A::MenuCancel => _ = self.close(areas, painter),
            _ => return UNKNOWN_COMMAND,
        }
        Ok(())
    }

    /// Puts the background back, and gives the index of the item that was selected.
    pub fn close(&mut self, areas: &mut Areas, painter: &mut Painter) -> Option<u8> {
        let menu = self.open.take()?;
        let corner = menu.background.rect.corner();
        painter.canvas.paste(&menu.background, corner);
        if let Some(owner) = menu.owner {
            areas.flash(owner.key, painter);
        }
        menu.selected.map(|index| index as u8)
    }

    /// Opens a key's menu, or gives the request for the host to do that.
    pub fn press_key(
        &mut self,
        key: AreaId,
        areas: &mut Areas,
        painter: &mut Painter,
    ) -> Outcome<Option<Response>> {
        if self.host_opens {
            self.asked_for = Some(key);
            return Ok(Some(Response::MenuRequest));
        }
        self.open_at_key(key, true, areas, painter).map(|()| None)
    }

    fn open_at_key(
        &mut self,
        key: AreaId,
        is_touched: bool,
        areas: &mut Areas,
        painter: &mut Painter,
    ) -> Outcome {
        let area = areas.0.get(key).cloned();
        let Some(Area {
            rect,
            key: Some(Key { codes, .. }),
            purpose: Purpose::Key(_, Some(plan), _),
            ..
        }) = area
        else {
            return Ok(());
        };
        self.close(areas, painter);
        // The key is inverted before the menu covers it, so only a menu that can be drawn may open.
        painter.font(plan.style.font)?;
        areas.flash(key, painter);
        let screen = painter.canvas.bounds();
        let place = |menu| plan.corner(rect, menu, screen);
        let menu = OpenMenu::draw(painter, &plan.items, plan.style, place)?;
        self.open.insert(menu).owner = Some(Owner {
            key,
            rect,
            first_code: plan.first_code,
            cancel_code: codes.up,
            released: !is_touched,
        });
        Ok(())
    }

    pub fn is_touch_menu_open(&self) -> bool {
        self.open.as_ref().is_some_and(|menu| menu.owner.is_some())
    }

    /// In a touch menu, letting go on an item chooses it, and elsewhere cancels. Inferred: if the
    /// touch that opened the menu ends on its key, the menu stays for a second touch.
    pub fn touch(
        &mut self,
        contact: Contact,
        point: Point,
        areas: &mut Areas,
        painter: &mut Painter,
    ) -> Option<Response> {
        let menu = self.open.as_mut()?;
        let owner = menu.owner.as_mut()?;
        if contact != Contact::Up {
            let item = menu.items.iter().position(|(rect, _)| rect.contains(point));
            menu.select(item, painter.canvas);
            return None;
        }
        if menu.selected.is_none() && !owner.released && owner.rect.contains(point) {
            owner.released = true;
            return None;
        }
        let owner = *owner;
        Some(match self.close(areas, painter) {
            Some(index) => Response::Menu(owner.first_code.wrapping_add(index)),
            None => Response::Touch(owner.cancel_code),
        })
    }

    /// The items of the touch menu that is open, if one is.
    pub fn describe(&self) -> Option<Vec<TouchArea>> {
        let menu = self.open.as_ref()?;
        let first_code = menu.owner?.first_code;
        let area = |(index, (rect, line)): (usize, &(Rect, Vec<Letter>))| TouchArea {
            rect: *rect,
            kind: TouchKind::MenuItem {
                code: first_code.wrapping_add(index as u8),
            },
            label: line.iter().map(|letter| letter.code).collect(),
            shares_label: false,
        };
        Some(menu.items.iter().enumerate().map(area).collect())
    }
}
