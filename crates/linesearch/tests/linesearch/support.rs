//! Every search behind one type, run against a function that checks the calling contract.

use tangentia_linesearch::conditions as is;
use tangentia_linesearch::*;

/// t ↦ (h(t), h′(t)).
pub type Curve<'a> = &'a dyn Fn(f64) -> (f64, f64);

/// More than any search may need: two trials for each power of two in the range of `f64`.
const MOST_TRIALS: usize = 4400;

pub struct Recorder<'a> {
    curve: Curve<'a>,
    trials: Vec<f64>,
    slopes: Vec<f64>,
}

impl LineFunction for Recorder<'_> {
    type Error = ();

    fn value(&mut self, step: f64) -> Result<f64, ()> {
        assert!(step > 0.0 && step.is_finite(), "a trial step of {step}");
        assert!(self.trials.len() < MOST_TRIALS, "the search does not end");
        self.trials.push(step);
        Ok((self.curve)(step).0)
    }

    fn slope(&mut self, step: f64) -> Result<f64, ()> {
        assert_eq!(
            self.trials.last(),
            Some(&step),
            "a slope away from the latest value"
        );
        self.slopes.push(step);
        Ok((self.curve)(step).1)
    }
}

#[derive(Debug)]
pub struct Run {
    pub result: Result<Accepted, Failure<()>>,
    /// The steps at which a value was taken.
    pub trials: Vec<f64>,
    /// The steps at which a slope was taken.
    pub slopes: Vec<f64>,
}

impl Run {
    #[track_caller]
    pub fn accepted(&self) -> Accepted {
        self.result.unwrap_or_else(|_| panic!("{self:?}"))
    }
}

pub fn run(search: &mut impl LineSearch, curve: Curve, origin: &Origin) -> Run {
    let mut recorder = Recorder {
        curve,
        trials: Vec::new(),
        slopes: Vec::new(),
    };
    let result = search.search(&mut recorder, origin);
    let Recorder { trials, slopes, .. } = recorder;
    if let (Ok(accepted), true) = (result, search.uses_values()) {
        assert_eq!(
            trials.last(),
            Some(&accepted.step),
            "the accepted step is not the latest"
        );
        assert_eq!(accepted.value, curve(accepted.step).0);
        assert!(accepted.value.is_finite());
    }
    let allowed = origin.shortest_trial()..=origin.longest_trial();
    assert!(
        trials.iter().all(|t| allowed.contains(t)),
        "{trials:?} leave {allowed:?}"
    );
    Run {
        result,
        trials,
        slopes,
    }
}

pub fn origin_of(curve: Curve) -> Origin {
    let (value, slope) = curve(0.0);
    Origin::new(value, slope)
}

/// The parabola that is 1 at 0 and has its minimum, 0, at `minimizer`.
pub fn parabola(minimizer: f64) -> impl Fn(f64) -> (f64, f64) {
    move |t| {
        let u = t / minimizer - 1.0;
        (u * u, 2.0 * u / minimizer)
    }
}

/// The searches that evaluate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Interpolating,
    Halving,
    Nonmonotone,
    Doubling,
    WeakWolfe,
    StrongWolfe,
    SakaiIiduka,
    Weak,
}

pub const ALL: [Kind; 8] = {
    use Kind::*;
    [
        Interpolating,
        Halving,
        Nonmonotone,
        WeakWolfe,
        StrongWolfe,
        SakaiIiduka,
        Doubling,
        Weak,
    ]
};
pub const BACKTRACKING: &[Kind] = ALL.split_at(3).0;
pub const WOLFE: &[Kind] = ALL.split_at(3).1.split_at(3).0;

/// (c₁, c₂), or (χ₁, χ₂) for the weak conditions.
pub type Constants = (f64, f64);

impl Kind {
    pub fn usual_constants(self) -> Constants {
        if self == Self::Weak {
            (1e-4, 1e-4)
        } else {
            (1e-4, 0.9)
        }
    }

    pub fn run(self, curve: Curve, origin: &Origin) -> Run {
        self.run_with(self.usual_constants(), curve, origin)
    }

    pub fn run_with(self, (c1, c2): Constants, curve: Curve, origin: &Origin) -> Run {
        let mut armijo = Armijo::new().sufficient_decrease(c1);
        let wolfe = |form: Wolfe| run(&mut form.constants(c1, c2), curve, origin);
        match self {
            Self::Interpolating => run(&mut armijo, curve, origin),
            Self::Halving => run(&mut armijo.backtracking(0.5), curve, origin),
            Self::Nonmonotone => run(
                &mut Nonmonotone::new().sufficient_decrease(c1),
                curve,
                origin,
            ),
            Self::Doubling => run(&mut DoublingHalving::new(), curve, origin),
            Self::WeakWolfe => wolfe(Wolfe::weak()),
            Self::StrongWolfe => wolfe(Wolfe::strong()),
            Self::SakaiIiduka => wolfe(Wolfe::sakai_iiduka()),
            Self::Weak => run(&mut WeakConditions::new().constants(c1, c2), curve, origin),
        }
    }

    /// Whether a step from a search with no history passes the test recorded with it.
    pub fn confirms(self, (c1, c2): Constants, curve: Curve, o: &Origin, found: Accepted) -> bool {
        let (t, (value, slope)) = (found.step, curve(found.step));
        let decrease = match self {
            Self::Doubling => 0.5,
            Self::Weak => 0.0,
            _ => c1,
        };
        match found.test {
            Acceptance::Armijo => is::armijo(o, t, value, decrease),
            Acceptance::Wolfe => is::wolfe(o, t, value, slope, c1, c2),
            Acceptance::StrongWolfe => is::strong_wolfe(o, t, value, slope, c1, c2),
            Acceptance::WeakFirst => is::weak_first(o, value, c1),
            Acceptance::WeakSecond => is::weak_second(o, value, c2),
            Acceptance::RoundingSlope => {
                is::within_noise(o, value) && is::rounding_slope(o, slope, decrease)
            }
            _ => false,
        }
    }
}
