//! Reads the pictures back with an XML parser.

use fabo_core::Fabo;
use fabo_plot::internal::{Chart, Series, escape, figure};
use fabo_plot::{Details, Fault};
use roxmltree::{Document, Node};
use rsmt_geom::{Electrical, Net, Rect, Router, Tree};

fn of_class<'a>(root: Node<'a, 'a>, class: &str) -> Vec<Node<'a, 'a>> {
    root.descendants().filter(|node| node.attribute("class") == Some(class)).collect()
}

fn texts<'a>(root: Node<'a, 'a>) -> Vec<&'a str> {
    root.descendants().filter(Node::is_text).filter_map(|node| node.text()).map(str::trim).collect()
}

fn centre(circle: Node<'_, '_>) -> [f64; 2] {
    ["cx", "cy"].map(|name| circle.attribute(name).unwrap().parse().unwrap())
}

/// A U: the chain reaches the last sink, 40 from the driver, after 240.
fn u_net() -> (Net, Tree) {
    let pins = [(0, 0), (100, 0), (100, 40), (0, 40)];
    let chain = Tree::from_nodes(4, pins.into_iter().zip([None, Some(0), Some(1), Some(2)]));
    (Net::new(pins).unwrap().with_epsilon(&"0.1".parse().unwrap()), chain.unwrap())
}

#[test]
fn panels_share_a_scale_and_state_their_measures() {
    let (net, chain) = u_net();
    let nodes = net.pins().iter().copied().zip([None, Some(0), Some(4), Some(0)]);
    let detour = Tree::from_nodes(4, nodes.chain([((200, 40).into(), Some(1))])).unwrap();
    let svg = fabo_plot::trees("u", &net, &[("chain", &chain), ("detour", &detour)]).unwrap();
    let svg = Document::parse(&svg).unwrap();
    let [first, second] = of_class(svg.root(), "panel")[..] else { panic!("two panels") };

    assert!(texts(first).contains(&"length 240, α 6.0000, 1 over budget"));
    let sinks = |panel| of_class(panel, "sink").into_iter().map(centre).collect::<Vec<_>>();
    let [right, corner, top] = sinks(first)[..] else { panic!("three sinks") };
    assert_eq!(sinks(first), sinks(second));
    // y points up, and both axes have one scale.
    assert!(((corner[0] - top[0]) / (right[1] - corner[1]) - 2.5).abs() < 1e-3);
    assert_eq!(centre(of_class(first, "over-budget")[0]), top);
    assert_eq!(centre(of_class(second, "over-budget")[0]), corner);
    assert_eq!([first, second].map(|panel| of_class(panel, "steiner").len()), [0, 1]);
    // The chain's wires carry three, two and one paths.
    assert_eq!([first, second].map(|panel| of_class(panel, "wires").len()), [3, 2]);
}

#[test]
fn sinks_take_the_colour_of_their_delay_on_one_scale() {
    let (mut net, chain) = u_net();
    net.set_electrical(Electrical::new(1.0, 0.0, 0.0).unwrap());
    net.set_loads(&[0.0, 0.0, 0.0, 1e-12]).unwrap();
    let star =
        Tree::from_nodes(4, net.pins().iter().copied().zip([None, Some(0), Some(0), Some(0)]));
    let details = Details::new().by_delay(true).pin_names(["u1/Y", "", "<b>", "u2/A"]);
    let trees = [("chain", &chain), ("star", &star.unwrap())];
    let svg = fabo_plot::trees_with("u", &net, &trees, &details).unwrap();
    let svg = Document::parse(&svg).unwrap();
    let fills =
        |node| of_class(node, "sink").iter().map(|s| s.attribute("fill")).collect::<Vec<_>>();
    let (panels, ramp) = (of_class(svg.root(), "panel"), fills(of_class(svg.root(), "legend")[0]));
    // The delays are 100, 140 and 240 ps, and 0, 0 and 40.
    assert_eq!(fills(panels[0]), [ramp[2], ramp[3], ramp[5]]);
    assert_eq!(fills(panels[1])[..2], [ramp[0], ramp[0]]);
    for text in ["<b>", "u1/Y", "pin 3 (u2/A) at (0, 40): path 240, budget 44, delay 240.000 ps"] {
        assert!(texts(panels[0]).contains(&text), "{text}");
    }
}

#[test]
fn obstacles_are_cut_to_the_panel() {
    let (net, chain) = u_net();
    let rects = [Rect::new((i32::MIN, 10), (90, 30)), Rect::new((900, 0), (999, 9))];
    let details = Details::new().obstacles(&rects);
    let svg = fabo_plot::trees_with("u", &net, &[("chain", &chain)], &details).unwrap();
    let svg = Document::parse(&svg).unwrap();
    let panel = of_class(svg.root(), "panel")[0];
    let [wall] = of_class(panel, "obstacle")[..] else { panic!("one is in view") };
    assert_eq!(["x", "width"].map(|name| wall.attribute(name).unwrap()), ["0", "268"]);
    // The way to the last sink is 220 around the wall, so its path of 240 keeps ε = 0.1.
    assert!(texts(panel).contains(&"length 240, α 6.0000"));
}

#[test]
fn names_stay_text() {
    let ((net, chain), name) = (u_net(), "</text><script>&\"\u{1}");
    let svg = fabo_plot::trees(name, &net, &[(name, &chain)]).unwrap();
    let svg = Document::parse(&svg).unwrap();
    assert!(!svg.descendants().any(|node| node.has_tag_name("script")));
    let shown = texts(svg.root()).into_iter().filter(|&text| text == "</text><script>&\"\u{fffd}");
    assert_eq!(shown.count(), 3);
    assert_eq!(escape("<a>&"), "&lt;a&gt;&amp;");
}

#[test]
fn a_tree_of_another_net_is_refused() {
    let other = Net::new([(0, 0), (1, 1)]).unwrap();
    let fault = fabo_plot::trees("", &other, &[("", &u_net().1)]).unwrap_err();
    assert!(matches!(fault, Fault::MovedPin { pin: 1, .. }));
}

#[test]
fn nets_of_any_size_stay_on_the_page() {
    let scattered = (0..700).map(|i| (i * 7919 % 10_007, i * i % 9973)).collect();
    let corners = vec![(i32::MIN, i32::MIN), (i32::MAX, i32::MAX), (i32::MIN, i32::MAX)];
    for pins in [vec![(5, 5)], vec![(5, 5); 3], vec![(0, 0), (0, 9)], corners, scattered] {
        let net = Net::new(pins).unwrap().with_epsilon(&"0.1".parse().unwrap());
        let tree = Fabo::new().route(&net);
        let trees = fabo_plot::trees("n", &net, &[("t", &tree)]).unwrap();
        for svg in [trees, fabo_plot::steps("n", &net)] {
            assert!(!svg.contains("NaN") && !svg.contains("inf"));
            let svg = Document::parse(&svg).unwrap();
            let size = ["width", "height"].map(|name| svg.root_element().attribute(name).unwrap());
            let size = size.map(|text| text.parse::<f64>().unwrap());
            let sinks = of_class(of_class(svg.root(), "panel")[0], "sink");
            assert_eq!(sinks.len(), net.pins().len() - 1);
            for [x, y] in sinks.into_iter().map(centre) {
                assert!((0.0..size[0]).contains(&x) && (0.0..size[1]).contains(&y));
            }
        }
    }
}

#[test]
fn the_steps_show_an_interval_for_each_sink_over_budget() {
    let ring = [(0, 0), (100, 0), (200, 0), (200, 100), (200, 200), (100, 200), (0, 200), (0, 110)];
    let net = Net::new(ring).unwrap().with_epsilon(&"0.1".parse().unwrap());
    let svg = fabo_plot::steps("ring", &net);
    let svg = Document::parse(&svg).unwrap();
    let panels = of_class(svg.root(), "panel");
    let count = |panel: usize, class| of_class(panels[panel], class).len();
    assert_eq!((count(0, "over-budget"), count(0, "steiner")), (3, 0));
    // The three intervals are 15, 10 and 5 long, and so do not meet.
    assert_eq!((count(1, "boundary"), count(2, "cover"), count(3, "over-budget")), (3, 3, 0));
}

#[test]
fn charts_name_their_axes_and_skip_what_is_not_finite() {
    let points = vec![(0.0, 1.0), (1.0, f64::NAN), (2.0, -3.0)];
    let series = |is_bars| Series { name: "a<b".into(), style: 9, is_bars, points: points.clone() };
    let chart = Chart {
        x_label: "ε".into(),
        y_label: "β".into(),
        categories: ["low", "middle", "high"].map(String::from).to_vec(),
        series: vec![series(true), series(false)],
        ..Chart::default()
    };
    let svg = figure("f", &[chart, Chart::default()], 2);
    assert!(!svg.contains("NaN"));
    let svg = Document::parse(&svg).unwrap();
    for text in ["ε", "β", "middle", "a<b", "a<b: high, -3.0000"] {
        assert!(texts(svg.root()).contains(&text), "{text}");
    }
}
