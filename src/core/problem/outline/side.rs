//! A straight side or a circular arc, and where it meets another.
//!
//! Both are parts of a [`Circle`], so one formula serves both, and none divides by the bulge.
//! A result of `None` means that the arithmetic was too coarse to tell.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::real::{Real, Xy, conjugate, difference, dot, left, scaled, sum, turned};

/// The function y·(normal + bend·y), of y = x − through. It is 0 on a circle, or with no bend on a line.
pub struct Circle<T> {
    through: Xy<T>,
    pub normal: Xy<T>,
    pub bend: Option<T>,
}

impl<T: Real> Circle<T> {
    pub fn line(through: Xy<T>, normal: Xy<T>) -> Self {
        Self { through, normal, bend: None }
    }

    pub fn value(&self, point: &Xy<T>) -> T {
        let offset = difference(point, &self.through);
        match &self.bend {
            Some(bend) => dot(&offset, &sum(&self.normal, &scaled(&offset, bend))),
            None => dot(&offset, &self.normal),
        }
    }

    pub fn gradient(&self, point: &Xy<T>) -> Xy<T> {
        let Some(bend) = &self.bend else { return self.normal.clone() };
        sum(&self.normal, &scaled(&difference(point, &self.through), &bend.doubled()))
    }
}

/// A function along a side, up to a positive factor: c₀(1 − t)² + c₁t(1 − t) + c₂t², for 0 ≤ t ≤ 1.
pub struct Quadratic<T>(pub [T; 3]);

/// A value of t at which a [`Quadratic`] is 0.
pub struct Root<T> {
    /// 1 − t and t, times any factor but 0.
    weights: Xy<T>,
    /// Whether the sign changes there, and it is no end of the side.
    pub is_crossing: bool,
}

impl<T: Real> Root<T> {
    fn end(is_last: bool) -> Self {
        Self { weights: [!is_last, is_last].map(|it| T::whole(it.into())), is_crossing: false }
    }

    /// Its t.
    pub fn share(&self) -> Option<T> {
        self.weights[1].over(&self.weights[0].plus(&self.weights[1]))
    }
}

impl<T: Real> Quadratic<T> {
    pub fn at(&self, Root { weights: [rest, share], .. }: &Root<T>) -> T {
        let [first, middle, last] = &self.0;
        let near = first.times(rest).plus(&middle.times(share));
        near.times(rest).plus(&last.times(share).times(share))
    }

    /// All its roots. One that is 0 throughout gives both ends.
    pub fn roots(&self) -> Option<Vec<Root<T>>> {
        let [first, middle, last] = &self.0;
        let (starts, ends) = (first.sign()?, last.sign()?);
        let crossing = |weights| Root { weights, is_crossing: true };
        if starts == Equal || ends == Equal {
            // Without the root at an end, it is linear.
            let linear = match starts {
                Equal => [last.clone(), middle.negated()],
                _ => [middle.negated(), first.clone()],
            };
            let has_more = starts != ends && middle.sign()? == starts.then(ends).reverse();
            let at_ends = [(starts, false), (ends, true)].into_iter().filter(|it| it.0 == Equal);
            let at_ends = at_ends.map(|(_, is_last)| Root::end(is_last));
            return Some(at_ends.chain(has_more.then(|| crossing(linear))).collect());
        }
        if starts == ends && middle.sign() == Some(starts) {
            return Some(Vec::new());
        }
        let discriminant = middle.times(middle).minus(&first.times(last).doubled().doubled());
        let root = |is_added: bool| {
            let width = if is_added { discriminant.root() } else { discriminant.root().negated() };
            [last.doubled(), width.minus(middle)]
        };
        Some(match discriminant.sign()? {
            _ if starts != ends => vec![crossing(root(ends == Greater))],
            Less => Vec::new(),
            _ if middle.sign()? == starts => Vec::new(),
            Equal => vec![Root { weights: root(true), is_crossing: false }],
            Greater => vec![crossing(root(false)), crossing(root(true))],
        })
    }
}

/// A side, whose ends differ. Its region lies to its left.
#[derive(Clone, Debug)]
pub struct Side<T> {
    pub from: Xy<T>,
    pub to: Xy<T>,
    /// The tangent of a quarter of an arc's angle, which is not 0.
    pub bulge: Option<T>,
}

impl<T: Real> Side<T> {
    pub fn chord(&self) -> Xy<T> {
        difference(&self.to, &self.from)
    }

    /// The cosine and the sine of half an arc's angle, times a factor, and that factor.
    pub fn half_sweep(&self) -> Option<(Xy<T>, T)> {
        let (one, bulge) = (T::whole(1), self.bulge.as_ref()?);
        let square = bulge.times(bulge);
        Some(([one.minus(&square), bulge.doubled()], one.plus(&square)))
    }

    /// Its directions at its start and at its end.
    pub fn tangents(&self) -> [Xy<T>; 2] {
        let chord = self.chord();
        match self.half_sweep() {
            Some((turn, _)) => [turned(&chord, &conjugate(&turn)), turned(&chord, &turn)],
            None => [chord.clone(), chord],
        }
    }

    /// The circle or the line that it lies on, which is positive to its left.
    pub fn circle(&self) -> Circle<T> {
        let ([start, _], bend) = (self.tangents(), self.bulge.as_ref());
        let bend = bend.map(|bulge| bulge.doubled().negated());
        Circle { through: self.from.clone(), normal: left(&start), bend }
    }

    /// The circle that crosses its own squarely at its ends, and is positive between them.
    fn span(&self) -> Circle<T> {
        let ([start, _], sweep) = (self.tangents(), self.half_sweep());
        let bend = sweep.map_or(T::whole(-1), |([cos, _], _)| cos.negated());
        Circle { through: self.from.clone(), normal: start, bend: Some(bend) }
    }

    /// Its point at t: from + chord·t / (t + (1 − t)z), in complex numbers, where z turns by half
    /// its angle. That is rational if t is.
    pub fn point_at(&self, share: &T) -> Option<Xy<T>> {
        let step = scaled(&self.chord(), share);
        let Some((turn, factor)) = self.half_sweep() else { return Some(sum(&self.from, &step)) };
        let [x, y] = scaled(&turn, &T::whole(1).minus(share));
        let divisor = [x.plus(&share.times(&factor)), y];
        let inverse = scaled(&conjugate(&divisor), &factor.over(&dot(&divisor, &divisor))?);
        Some(sum(&self.from, &turned(&step, &inverse)))
    }

    /// A circle's function at [`Self::point_at`].
    pub fn along(&self, circle: &Circle<T>) -> Quadratic<T> {
        let [first, last] = [&self.from, &self.to].map(|end| circle.value(end));
        let slope = dot(&circle.gradient(&self.from), &self.tangents()[0]);
        Quadratic(match self.half_sweep() {
            Some(([cos, _], factor)) => {
                let middle = first.times(&cos).doubled().plus(&slope);
                [first.times(&factor), middle, last.times(&factor)]
            }
            None => [first.clone(), first.doubled().plus(&slope), last],
        })
    }

    /// Its points that lie on another side. Of a stretch that they share, it gives at least one
    /// point, and each end of the other. A root is a crossing only away from the ends of both.
    pub fn meetings(&self, other: &Self) -> Option<Vec<Root<T>>> {
        let within = self.along(&other.span());
        if within.0[0].sign() == Some(Less) && within.roots().is_some_and(|all| all.is_empty()) {
            return Some(Vec::new());
        }
        let level = self.along(&other.circle());
        if level.0.iter().all(|part| part.sign() == Some(Equal)) {
            let start = (within.0[0].sign()? == Greater).then(|| Root::end(false));
            let ends = within.roots()?.into_iter().map(|root| Root { is_crossing: false, ..root });
            return Some(ends.chain(start).collect());
        }
        let mut meetings = Vec::new();
        for root in level.roots()? {
            match within.at(&root).sign()? {
                Less => {}
                Equal => meetings.push(Root { is_crossing: false, ..root }),
                Greater => meetings.push(root),
            }
        }
        Some(meetings)
    }

    /// How often it crosses a ray, and how often it meets the ray's start. It gives none if it
    /// only touches the ray, or ends on it.
    pub fn hits(&self, start: &Xy<T>, direction: [i32; 2]) -> Option<[usize; 2]> {
        let direction = direction.map(T::whole);
        let mut counts = [0, 0];
        for root in self.along(&Circle::line(start.clone(), left(&direction))).roots()? {
            match self.along(&Circle::line(start.clone(), direction.clone())).at(&root).sign()? {
                Less => {}
                Equal => counts[1] += 1,
                Greater if root.is_crossing => counts[0] += 1,
                Greater => return None,
            }
        }
        Some(counts)
    }
}
