//! A client of the library crates as written for commit 5785bb4. It must not change.

use std::error::Error;

use fabo::{Algorithm, Effort, Epsilon, Length, Net, NetError, NodeId, Options, Point, Router};
use fabo::{EpsilonError, Proof, Tree, TreeError, UnknownAlgorithm, UnknownEffort, Worker};
use fabo_evaluator::{DelayModel, Evaluator, Fault};
use fabo_fast::{FaboFast, Limit, Model, TrainingSet};
use iccad15_io::{Budgets, NetReader, NetRecord, NetWriter, TreeReader, TreeWriter};
use lefdef_io::{Design, ErrorKind, Library};
use salt_rs::{Pass, Refiner, Rsa, Salt};

type Outcome = Result<(), Box<dyn Error>>;

/// The shortest tree goes round to the last pin, so budgets make a difference.
const PINS: [(i32, i32); 5] = [(0, 0), (900, 0), (1000, 400), (900, 800), (500, 800)];
const DISTANCES: [Length; 5] = [0, 900, 1400, 1700, 1300];
const SHORTEST: Length = 2200;

fn tight_net() -> Net {
    Net::new(PINS).unwrap().with_epsilon(&"0".parse().unwrap())
}

fn star() -> Tree {
    Tree::from_nodes(5, (0..5).map(|pin| (PINS[pin], (pin > 0).then_some(0)))).unwrap()
}

#[test]
fn types_keep_their_traits() {
    fn value<T: Clone + Eq + Send + Sync + std::fmt::Debug + std::panic::UnwindSafe>() {}
    fn key<T: Clone + Default + Ord + std::hash::Hash>() {}
    fn error<T: Error + Clone + Eq + Send + Sync + 'static>() {}
    fn router<T: Router + Send + Sync + std::fmt::Debug>() {}
    let _ = [value::<Net>, value::<Options>, value::<Tree>, value::<Proof>, value::<NodeId>];
    let _ = [key::<Algorithm>, key::<Epsilon>, key::<Point>];
    let _ = [error::<NetError>, error::<TreeError>, error::<EpsilonError>, error::<Fault>];
    let _ = [error::<UnknownAlgorithm>, error::<UnknownEffort>];
    let _ = [router::<Worker>, router::<Salt>, router::<fabo_plus::FaboPlus>];
    // Casts show an enum's numbers, so a new variant must not shift them.
    assert_eq!([Algorithm::Flute, Algorithm::Exact].map(|variant| variant as u8), [0, 5]);
    assert_eq!([Effort::Normal, Effort::High].map(|variant| variant as u8), [0, 1]);
}

#[test]
fn values() -> Outcome {
    let epsilon = Epsilon::try_from(0.15)?;
    assert_eq!((epsilon.budget(100), epsilon.to_f64()), (115, 0.15));
    assert_eq!(Epsilon::default().to_string(), "0.1125");
    assert_eq!("-1".parse::<Epsilon>(), Err(EpsilonError::Negative));
    assert_eq!(Point { x: 3, y: -4 }.distance(Point::new(0, 0)), 7);

    let mut net = Net::new(PINS)?;
    assert_eq!((net.driver(), net.budgets()[1]), (Point::new(0, 0), Net::UNBOUNDED));
    let too_small = NetError::BudgetTooSmall { pin: 1, budget: 899, distance: 900 };
    assert_eq!(net.set_budget(1, 899), Err(too_small));
    net.set_epsilon(&epsilon);
    (0..5).try_for_each(|pin| net.set_budget(pin, DISTANCES[pin]))?;
    assert_eq!(net, tight_net());

    let tree = star();
    assert_eq!((tree.pin_count(), tree.points(), tree.parents()[4]), (5, net.pins(), NodeId::ROOT));
    assert_eq!(tree.path_lengths(), DISTANCES);
    assert_eq!(tree.check_pins(&Net::new([(1, 1)])?), Err(TreeError::Pin(0)));
    Ok(())
}

#[test]
fn the_front_door() -> Outcome {
    let net = tight_net();
    for name in ["flute", "rsa", "salt", "fabo", "fabo-plus", "exact"] {
        let algorithm: Algorithm = name.parse()?;
        assert!(Algorithm::ALL.contains(&algorithm) && algorithm.name() == name);
        let options = Options::new().algorithm(algorithm).effort("high".parse()?);
        let options = options.rectilinear(true).accuracy(5).work_limit(1000);
        let (mut worker, mut tree) = (options.build(), Tree::default());
        worker.route_into(&net, &mut tree);
        assert_eq!(tree.check(&net).is_ok(), algorithm.keeps_budgets());
        assert_eq!(tree, fabo::route(&net, &options));
        let proof = worker.proof().map(|proof| (proof.proved, proof.lower_bound));
        assert_eq!(proof, (name == "exact").then(|| (true, tree.edge_length())));
        assert_eq!(fabo::route_batch(std::slice::from_ref(&net), &options), [tree]);
    }
    let mut tree = star();
    fabo::improve(&Net::new(PINS)?, &mut tree, Effort::Normal)?;
    assert_eq!([tree.edge_length(), fabo::flute_length(net.pins())], [SHORTEST; 2]);
    Ok(())
}

#[test]
fn each_router_alone() -> Outcome {
    let net = tight_net();
    let routers: [Box<dyn Router>; 5] = [
        Box::new(Rsa::default()),
        Box::new(Salt::new()),
        Box::new(fabo_core::Fabo::new()),
        Box::new(fabo_plus::FaboPlus::new(Effort::High)),
        Box::new(fabo_plus::Exact::with_work_limit(fabo_plus::Exact::DEFAULT_WORK_LIMIT)),
    ];
    for mut router in routers {
        assert_eq!(router.route(&net).path_lengths()[..5], DISTANCES);
    }
    assert!(net.pins().len() <= flute_rs::EXACT_PINS);
    assert_eq!(flute_rs::Flute::with_accuracy(3).length(net.pins()), SHORTEST);

    let (light, mut tree) = (flute_rs::Flute::new().route(&net), Tree::default());
    Salt::new().route_from(&net, &light, &mut tree)?;
    tree.check(&net)?;
    let mut fabo = fabo_core::Fabo::new();
    let supports = fabo.supports(&net);
    fabo.route_from(&net, &supports, &mut tree)?;
    assert_eq!(fabo.explain(&net).tree, tree);

    let mut tree = star();
    let passes = [Pass::CancelIntersections, Pass::FlipL, Pass::ShiftU, Pass::SubstituteEdges];
    Refiner::new().refine(&net, &mut tree, &passes)?;
    fabo_plus::FaboPlus::new(Effort::Normal).improve(&net, &mut tree)?;
    let mut exact = fabo_plus::Exact::new();
    exact.improve(&net, &mut tree)?;
    rsmt_rectilinear::Rectifier::new().rectify(&mut tree);
    assert_eq!(tree.edge_length(), exact.proof().lower_bound);
    Ok(())
}

#[test]
fn the_learned_selection() -> Outcome {
    let pins = |net: i32| (1..15).map(move |pin| (pin * pin * net % 101, pin * 37 % (net + 50)));
    let net = |number| Net::new(pins(number)).unwrap().with_epsilon(&Epsilon::default());
    let nets: Vec<Net> = (1..=20).map(net).collect();
    let model = Model::from_json(Model::default().to_json().as_bytes())?;
    let fast = FaboFast::new().model(model).limit(Limit::share(0.1)?).wall_clock(false);
    let outcome = fast.route_batch(&nets, fabo_core::Fabo::new);
    assert_eq!((outcome.trees.len(), outcome.selected.len(), outcome.usage.nets), (20, 2, 20));
    assert!(Limit::time(Limit::DEFAULT_MULTIPLE).is_ok());
    assert_eq!(TrainingSet::new().add(&nets, fabo_core::Fabo::new).len(), 20);
    Ok(())
}

#[test]
fn measures_and_pictures() -> Outcome {
    let net = Net::new([(0, 0), (10, 0), (0, 10)])?;
    let chain = [((0, 0), None), ((10, 0), Some(0)), ((0, 10), Some(1))];
    let mut evaluator = Evaluator::new();
    let mut tree = evaluator.evaluate(&net, chain)?;
    assert_eq!((tree.wirelength(), tree.edge_length(), tree.loads()), (30, 30, vec![2, 2, 1]));
    assert_eq!((tree.alpha(), tree.beta(20), tree.path_lengths()), (3.0, 1.5, &[0, 10, 30][..]));
    assert_eq!(tree.gamma(&DelayModel::new(1.0, 1.0, 0.0), &[], 20), 9.0);
    assert_eq!(tree.trunk_fraction(1.0), 10.0 / 30.0);

    let net = net.with_epsilon(&"0".parse()?);
    let faults: Vec<Fault> = evaluator.measure(&net, chain)?.over_budget().collect();
    assert_eq!(faults, [Fault::OverBudget { pin: 2, path: 30, budget: 10 }]);
    assert!(fabo_plot::trees("clk", &net, &[("a", &Tree::from_nodes(3, chain)?)])?.contains("clk"));
    assert!(fabo_plot::steps("clk", &net).starts_with("<svg"));
    Ok(())
}

#[test]
fn net_tree_and_budget_files() -> Outcome {
    let mut record = NetRecord::new(7, "clk", Net::new(PINS)?);
    record.capacitances = vec![1e-15; 5];
    record.parameters.unit_resistance = Some(2.5);
    let mut writer = NetWriter::gzip(Vec::new());
    writer.write(&record)?;
    let text = writer.finish()?;
    let mut read = NetReader::new("a.nets", &text[..])?.next().ok_or("no net")??;
    assert_eq!(read, record);

    let mut budgets = Budgets::new("b.csv", &b"net,pin,eps,max_length\nclk,,0,\n"[..])?;
    budgets.apply(&read.name, &mut read.net)?;
    budgets.check_all_used()?;
    assert_eq!(read.net.budgets(), DISTANCES);

    let mut writer = TreeWriter::new(Vec::new());
    writer.write(&record, &star())?;
    let text = writer.finish()?;
    let mut reader = TreeReader::new("a.trees", &text[..])?;
    let tree = reader.next_for(&record)?;
    assert_eq!((tree.id, Tree::from_nodes(tree.pins, tree.nodes())?), (7, star()));
    reader.finish()?;

    let error = NetReader::new("bad", &b"Net 0 a 1\n0 x 0\n"[..])?.find_map(Result::err).unwrap();
    assert_eq!((error.file(), error.line(), error.io_kind()), ("bad", Some(2), None));
    Ok(())
}

#[test]
fn a_placed_design() -> Outcome {
    let lef = "MACRO BUF SIZE 2 BY 2 ;
        PIN I DIRECTION INPUT ; PORT LAYER M1 ; RECT 0 0 1 1 ; END END I
        PIN O DIRECTION OUTPUT ; PORT LAYER M1 ; RECT 1 1 2 2 ; END END O END BUF";
    let def = "DESIGN d ; UNITS DISTANCE MICRONS 100 ;
        COMPONENTS 1 ; - b BUF + PLACED ( 0 0 ) N ; END COMPONENTS
        NETS 2 ; - ring ( b I ) ( b O ) ; - VDD + USE POWER ; END NETS END DESIGN";
    let mut library = Library::new();
    library.read(lef.as_bytes(), "a.lef")?;
    let mut design = Design::read(def.as_bytes(), "a.def", library)?;
    let nets = design.by_ref().collect::<Result<Vec<_>, _>>()?;
    assert_eq!((&nets[0].name[..], &nets[0].net), ("ring", &Net::new([(150, 150), (50, 50)])?));
    assert_eq!((design.dbu_per_micron(), design.left_out().total()), (100, 1));
    assert_eq!(design.warnings().count(), 0);
    let error = Library::new().read_file("no such file.lef").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Io(_)) && error.line().is_none());
    Ok(())
}
