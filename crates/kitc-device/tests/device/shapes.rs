//! A second reading of the datasheets, kept apart from the tables: each
//! display's commands and the widths of their parameters.
//!
//! A line is a shape, then the commands that have it. In a shape, `b`, `w` and
//! `l` are numbers of 8, 16 and 32 bits; `t` is text closed by NUL and `o` text
//! left open; `B` and `W` are counted lists; `r` is 100 bytes; `p` is a picture;
//! `-` is no parameter.

use std::collections::BTreeSet;

use kitc_device::{
    Command, Device, EDIP128, EDIP240, EDIP320, EDIPTFT32, EDIPTFT43, KIT129, PLUGL128, PLUGS102,
    Wire,
};

const EDIP240_SHAPES: &str = "
    - TA TE TV TS TR DL DI DS DA DE DC DN CB CR NN NP NS NA SV SI @
    b TC ZF ZY ZW ZV ZB GV UW UV UB QZ BZ BS NF NY NW NT NM MN MT MM MS X YS YL YH KA
    b AB AE AI AS AN AX AR AQ AA AF AY AW AG
    bb TP ZZ GW GP GZ UC UZ BA BD CK NZ MG MZ AP AL AZ YW
    bbb UI ME MA MJ AV
    bbbb GR GD RL RI RS UH QL QI CS AH
    bbbbb RM RO RR RT QM MD AD
    bbbbbbbbb BR BL BO BU
    bbt ZL ZC ZR
    bbbt ND
    bbbbbt AU AJ
    bbbbbbt AT AK
    bbbbbbbt AM
    o ZT
    bbp UL
    B SB";

/// What the eDIP128 and the PLUG have in common.
const SMALL_SHAPES: &str = "
    - TS TR TA TE TV TJ TI DL DI DS DA DE DC DN CB CR NN NP NS NA Y@ SV SJ SI
    b TC DO DG GV GB ZF ZY ZJ ZW ZV ZB UW UV UB BZ BS QZ NF NY NW NT NM
    b MN MT MM MP MB MS YH YL YS X YR YA YI YM AE AR AF AY AW AB AA AI AS AQ AN AX AG
    bb TP CK GZ GP GW ZZ UZ UC BD BA NZ MG MZ YW AZ AP AL
    bbb UI ME MA MJ YD AV
    bbbb CS GD GR RL RI RS UH QL QI QR QE AH
    bbbbb RM RO RR RT QM QP MD AD
    bbbbbbbbb BR BL BO BU
    bbt ZL ZC ZR
    bbbt ND
    bbbbbt AU AJ
    bbbbbbt AT AK
    bbbbbbbt AM
    o ZT
    bbp UL
    B SB";

const EDIP128_ONLY: &str = "
    - @
    b DK YZ KA
    bb PD
    bbb YE";

const PLUG_ONLY: &str = "
    - DR YN YP
    b DY MV YB VA VD VR VS VT
    bb DZ +I VB VF VW
    bbb +S VZ VG
    bbbb VK VO
    wbwb DW
    bw DX V@
    ww DV
    lbb +R
    bwbb YO
    bt VE
    br VU";

const EDIP320_SHAPES: &str = "
    - TS TR TA TE TV DL DI DS DA DE CB CR NN NP NS NA MW MR SV SI @
    b TC ZF ZY ZW ZV ZM ZB GV GM UW UX UV UM UB QZ BZ BS NF NY NW NT NM MN MT MM MK MS
    b X KA YS YL YH PD AB AE AI AS AN AX AR AG AQ AA AO AF AY AW
    bb TP ZZ GZ UZ BA BD NZ MG MZ YW AP AL AZ
    bbb ML MU ME MA MJ
    bbbbb TW MD
    ww GW GP UC CK
    wwb UI AV
    wwww GR GD RL RI RS UH QL QI CS AH
    wwwwb RM RO RR RT QM AD
    bwwwwbbbb BR BL BO BU
    wwt ZL ZC ZR
    wwbt ND
    wwbbbt AU AJ
    wwwwbbt AT AK
    wwwwbbbt AM
    o ZT
    wwp UL
    B SB";

const TFT_SHAPES: &str = "
    - TS TR TA TE TV TJ TQ TI DL DS DI UR MW MR YN YP Y@ SV SJ SI A@
    b TC DF ZF ZJ ZW GM UW UX UT WW WX WT WN WP WL BM BE BB BN BS BF BW IN IS IF IW
    b MN MT MP MB MX MC MV MK MS VA VD VR VS VT YH YZ YL YB Y+ YR YA YI X KA ST YS
    b AR AF AW AB A+ AA AI AS AQ AN AX AG
    bb FT TP FD FZ ZZ ZY FG GZ FM RE FU UZ FW WZ WY WC WF WM BA BD FX BZ BY IA ID FI IZ IY
    bb MG MZ VM VB V+ VF VW YW YX AE FA AZ AY AO AP AL
    bbb FR FB ML MU ME MA MJ FV VZ VY YM YD YE
    bbbb VK FP FC AC
    bbbbb TW MD
    bbbbbb FE
    ww GW GP GS
    wwb UI AV
    wwbb WI
    wwww GR GD RL RS RI RR UH AH
    wwwwb RF RM RO
    wwwwbb AD
    wwwwww RC
    bw V@
    bww VG
    bwwbbb WD
    bwwbbbb IP
    bwwwwbbb BR BL BO BU
    bt VE
    wwt ZL ZC ZR
    bwwt BX IX
    wwbbt AU AJ
    wwwwbt ZB
    wwwwbbt AT AK
    bW GX GY
    o ZT
    wwp UL
    B SB";

const KIT_SHAPES: &str = "
    - TP TR TW DR DL DI DS DA DE
    b QC FT V TI TS TM TA QZ KS KD KA X J YM YR YA YI YL MN MT MP
    bb O L P W B YW
    bbb F UE MA MJ
    bbbb G RR RN RL RI RS UH H QD
    bbbbb RM RO RJ
    bbbbbbbb BR BL BO BU
    bbt ZL ZZ ZR ZO ZM ZU
    bbbbt TH TV
    bbp UL
    B S";

fn shape(command: &Command) -> String {
    let letters = command.params.iter().map(|param| match param.wire {
        Wire::Byte => 'b',
        Wire::Word => 'w',
        Wire::Long => 'l',
        Wire::Text { .. } => 't',
        Wire::OpenText => 'o',
        Wire::CountedBytes { .. } => 'B',
        Wire::CountedWords => 'W',
        Wire::FixedBytes(100) => 'r',
        Wire::FixedBytes(_) => '?',
        Wire::Picture(_) => 'p',
    });
    letters.collect()
}

#[track_caller]
fn assert_shapes(device: &Device, listings: &[&str]) {
    let mut read = BTreeSet::new();
    for line in listings.iter().flat_map(|listing| listing.lines()) {
        let mut words = line.split_whitespace();
        let shape = words.next().unwrap_or_default().replace('-', "");
        read.extend(words.map(|letters| (letters, shape.clone())));
    }
    let commands = device.commands().iter();
    let table: BTreeSet<_> = commands
        .map(|command| (command.letters, shape(command)))
        .collect();
    let missing: Vec<_> = read.difference(&table).collect();
    let surplus: Vec<_> = table.difference(&read).collect();
    assert!(
        missing.is_empty() && surplus.is_empty(),
        "{device} lacks {missing:?} and has {surplus:?}"
    );
}

#[test]
fn the_tables_agree_with_a_second_reading() {
    assert_shapes(&EDIP240, &[EDIP240_SHAPES]);
    assert_shapes(&EDIP128, &[SMALL_SHAPES, EDIP128_ONLY]);
    assert_shapes(&PLUGL128, &[SMALL_SHAPES, PLUG_ONLY]);
    assert_shapes(&PLUGS102, &[SMALL_SHAPES, PLUG_ONLY]);
    assert_shapes(&EDIP320, &[EDIP320_SHAPES]);
    assert_shapes(&EDIPTFT32, &[TFT_SHAPES]);
    assert_shapes(&EDIPTFT43, &[TFT_SHAPES, "b DO"]);
    assert_shapes(&KIT129, &[KIT_SHAPES]);
}
