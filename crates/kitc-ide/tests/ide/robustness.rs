//! Every feature at every offset of sources that are broken at random.

use kitc_ide::{
    Trigger, definition, folds, hover, inlay_hints, links, outline, quick_fix, references, rename,
    signature, swatches,
};
use kitc_syntax::Span;

use crate::{Fixture, MAIN};

const PIECES: &str = "#ZL|#MN |#FP |#UL 0,0,|#Q|#|a|a = 1|Tür|😀|e\u{301}|\u{A0}|\u{FEFF}|!|!T!|!T! = \"x\"|\
    !STR(|)!|MAX(|(|)|[|]|<|>|<<|<art/corner.png>|\\|\"|'|„|{|;|,|:|++|=|1|$| |\n|\n|\r\n|\r|\
    Macro: 1\n|Picture: 1|Path|Include|eDIP240-7";

#[test]
fn no_source_and_no_offset_makes_a_feature_fail() {
    let pieces: Vec<_> = PIECES.split('|').collect();
    let mut random = fastrand::Rng::with_seed(14);
    for round in 0..200 {
        let start = ["eDIPTFT43-A \"t\"\na = 1\nMacro: 1\n", ""][usize::from(round % 4 == 0)];
        let rest = (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]);
        let mut fixture = Fixture::new(&[(MAIN, &format!("{start}{}", String::from_iter(rest)))]);
        let text = fixture.document().source().text.clone();
        println!("{text:?}");
        let is_inside = |span: Span| text.get(span.range()).is_some();
        for offset in (start.len()..=text.len()).filter(|&at| text.is_char_boundary(at)) {
            fixture.offset = offset;
            let document = fixture.document();
            let completions = fixture.completions(Trigger::Asked);
            let span = completions.span;
            let holds_cursor = is_inside(span) && (span.start()..=span.end()).contains(&offset);
            assert!(completions.items.is_empty() || holds_cursor, "{offset}");
            assert!(hover(document, offset).is_none_or(|it| is_inside(it.span)));
            assert!(
                references(document, offset, true)
                    .iter()
                    .all(|it| is_inside(it.span))
            );
            fixture.apply(rename(document, offset, "fresh").unwrap_or_default());
            definition(document, offset);
            signature(document, offset);
        }
        let document = fixture.document();
        for item in outline(document) {
            assert!(is_inside(item.span) && item.name_span.end() <= item.span.end());
        }
        assert!(folds(document).iter().all(|it| is_inside(it.span)));
        assert!(links(document).iter().all(|it| is_inside(it.span)));
        assert!(swatches(document).iter().all(|it| is_inside(it.span)));
        let hints = inlay_hints(document, Span::new(0, text.len()));
        assert!(hints.iter().all(|it| text.is_char_boundary(it.offset)));
        for diagnostic in &fixture.analysis.diagnostics {
            fixture.apply(quick_fix(document, diagnostic).map_or(Vec::new(), |it| it.edits));
        }
    }
}
