import Trees

namespace Proof

/-! ### From the leaves to the claim -/

/-- `0 ≤ 0`, which is the goal of a claim of infeasibility. -/
def Inequality.trivial : Inequality := ⟨.zero, 0, false, false⟩

theorem Inequality.trivial_holds {x : Nat → Rat} : trivial.Holds x := ⟨Rat.le_refl, nofun⟩

def Row.side (row : Row) (flip : Bool) : Inequality :=
  row.casesOn fun _ lhs sense rhs => sense.casesOn ⟨lhs, rhs, false, false⟩ ⟨lhs, rhs, true, false⟩ ⟨lhs, rhs, flip, false⟩

theorem Row.side_sound {x : Nat → Rat} (flip : Bool) : ∀ {row : Row}, row.Holds x → (row.side flip).Holds x
  | ⟨_, _, .le, _⟩, h => ⟨h, nofun⟩
  | ⟨_, _, .ge, _⟩, h => ⟨Rat.neg_le_neg h, nofun⟩
  | ⟨_, lhs, .eq, rhs⟩, (h : lhs.value x = rhs) => ⟨show signed flip (lhs.value x) ≤ signed flip rhs from h ▸ Rat.le_refl, nofun⟩

/-- A refutation of the goal: of a feasible point that is better than the bound. Each piece of its tree has a theorem of its own, which
assumes the edges of a path. So the kernel's memory is freed between pieces, and they can be checked in any order. -/
structure Refutation where
  model : Model
  goal : Inequality
  splits : Table Split
  paths : Table Int

namespace Refutation

/-- The number 0 is the goal. The two sides of each row follow from 2 on. -/
def row (r : Refutation) (number : Nat) : Inequality :=
  Nat.casesOn (number.div 2) r.goal fun i => (r.model.rows.get ⟨"", .zero, .le, 0⟩ i).side ((number.mod 2).beq 1)

def split (r : Refutation) (k : Nat) : Split := r.splits.get ⟨true, .zero, 0, 0⟩ k

def edge (r : Refutation) (W H number : Nat) : Packed := (force (number.div 2) r.split).pack W H ((number.mod 2).beq 1)

def path (r : Refutation) (piece : Nat) : Nat := (r.paths.get 0 piece).toNat

def IsEmpty (r : Refutation) (path : Nat) : Prop :=
  ∀ x, r.model.Feasible x → r.goal.Holds x → ¬∀ i, path.testBit i → ∀ W H, (r.edge W H i).Holds W H x

/-- The first `count` pieces are proved. -/
def Solved (r : Refutation) (count : Nat) : Prop := ∀ piece < count, r.IsEmpty (r.path piece)

theorem solved_zero (r : Refutation) : r.Solved 0 := fun _ h => nomatch h

def check (r : Refutation) (W H : Nat) (row edge : Nat → Packed) (solved : Nat) : Tree → (path : Nat) → Bool
  | .leaf groups, path => groups.refute W H row edge path 0 0 0 0
  | .piece number, path => number.blt solved && ((r.path number).land path).beq (r.path number)
  | .node k left right, path => (r.split k).isValid r.model
    && r.check W H row edge solved left (path.lor (Nat.shiftLeft 1 (k.mul 2)))
    && r.check W H row edge solved right (path.lor (Nat.shiftLeft 1 ((k.mul 2).add 1)))

theorem check_sound {r : Refutation} {W H solved : Nat} (before : r.Solved solved) (tree : Tree) (path : Nat)
    (check : r.check W H (fun i => (r.row i).pack W H) (r.edge W H) solved tree path) : r.IsEmpty path := by
  intro x feasible goal edges
  induction tree generalizing path with
  | leaf groups =>
    have rows (i : Nat) : (r.row i).Holds x := by
      unfold row; cases i.div 2; exact goal; exact Row.side_sound _ (feasible.2.get Rat.le_refl _)
    exact (groups.refute_sound (fun i => Inequality.pack_sound W H (rows i)) (fun i on => edges i on W H) _ _ _ _ check).2 Sum.zero
  | piece number =>
    have ⟨earlier, within⟩ := Bool.and_eq_true_iff.mp check
    have within : r.path number &&& path = r.path number := Nat.eq_of_beq_eq_true within
    refine before number (Nat.blt_eq ▸ earlier) x feasible goal fun i on => edges i ?_
    rw [← within, Nat.testBit_and] at on
    exact (Bool.and_eq_true_iff.mp on).2
  | node k left right ihl ihr =>
    have ⟨first, rightChecked⟩ := Bool.and_eq_true_iff.mp check
    have ⟨valid, leftChecked⟩ := Bool.and_eq_true_iff.mp first
    have ⟨side, holds⟩ := Split.covers feasible _ valid
    have longer (i : Nat) (on : (path ||| 1 <<< (k * 2 + side.toNat)).testBit i) (W H : Nat) : (r.edge W H i).Holds W H x := by
      simp only [Nat.testBit_or, Nat.one_shiftLeft, Nat.testBit_two_pow, Bool.or_eq_true, decide_eq_true_eq] at on
      obtain on | rfl := on
      · exact edges i on W H
      show ((r.split ((k * 2 + side.toNat) / 2)).pack W H (((k * 2 + side.toNat) % 2).beq 1)).Holds W H x
      have := side.toNat_le
      rw [(by omega : (k * 2 + side.toNat) / 2 = k), (by omega : (k * 2 + side.toNat) % 2 = side.toNat)]
      cases side <;> exact holds W H
    cases side; exact ihl _ leftChecked longer; exact ihr _ rightChecked longer

/-- Checks the piece `k`, with digits of `W` bits in the rows and of `bits` bits in their headers. -/
theorem next (r : Refutation) {k : Nat} (W bits : Nat) (tree : Tree)
    (check : r.check W (2 ^ bits) (fun i => (r.row i).pack W (2 ^ bits)) (r.edge W (2 ^ bits)) k tree (r.path k))
    (before : r.Solved k) : r.Solved (k + 1) := fun piece below =>
  if h : piece < k then before piece h else (by omega : k = piece) ▸ check_sound before tree _ check

/-- The same for compiled code, which remembers nothing by itself and so gets tables of the first `count` packed rows and edges. -/
def checkCompiled (r : Refutation) (W H count k : Nat) (tree : Tree) : Bool :=
  let rows := Array.ofFn (n := count) fun i => Thunk.mk fun _ => (r.row i).pack W H
  let edges := Array.ofFn (n := count) fun i => Thunk.mk fun _ => r.edge W H i
  r.check W H (fun i => if h : i < rows.size then rows[i].get else (r.row i).pack W H)
    (fun i => if h : i < edges.size then edges[i].get else r.edge W H i) k tree (r.path k)

theorem nextCompiled (r : Refutation) {k : Nat} (count W bits : Nat) (tree : Tree) (check : r.checkCompiled W (2 ^ bits) count k tree) :
    r.Solved k → r.Solved (k + 1) := r.next W bits tree (by simpa [checkCompiled, Thunk.get] using check)

theorem sound (r : Refutation) {count : Nat} (solved : r.Solved count) (root : 0 < count ∧ r.path (count - 1) = 0) {x : Nat → Rat}
    (feasible : r.model.Feasible x) : ¬r.goal.Holds x := fun goal =>
  solved (count - 1) (by omega) x feasible goal (by simp [root.2])

end Refutation

/-- The goal that denies a lower bound on the objective, or an upper one. -/
def Model.beats (model : Model) (upper : Bool) (bound : Rat) : Inequality := ⟨model.cost, bound - model.offset, upper, true⟩

theorem Model.lowerBound {model : Model} {x : Nat → Rat} {bound : Rat} (h : ¬(model.beats false bound).Holds x) :
    model.objective x ≥ bound :=
  Rat.not_lt.mp fun lt => have := Rat.lt_sub_right_iff_add_lt.mpr lt; h ⟨Rat.le_of_lt this, fun _ => this⟩

theorem Model.upperBound {model : Model} {x : Nat → Rat} {bound : Rat} (h : ¬(model.beats true bound).Holds x) :
    model.objective x ≤ bound :=
  Rat.not_lt.mp fun lt => have := Rat.neg_lt_neg (Rat.sub_lt_iff.mpr lt); h ⟨Rat.le_of_lt this, fun _ => this⟩

/-! ### The solution -/

/-- The integer variables have these values, and the others these numerators over `denominator + 1`. -/
structure Point where
  (integers denominator : Nat)
  values : Table Int

def Point.numerator (p : Point) (j : Nat) : Int :=
  (p.integers.testBit j).casesOn (p.values.get 0 j) (p.values.get 0 j * (p.denominator + 1 : Nat))

def Point.value (p : Point) (j : Nat) : Rat := p.numerator j / (p.denominator + 1 : Nat)

def Linear.dot (p : Point) (D : Nat) : Linear → Int :=
  fold 0 (fun c j _ rest => ((p.values.get 0 j).natAbs.beq 0).casesOn (c.num * (D / c.den : Nat) * p.numerator j + rest) rest)
    fun _ _ left right => left + right

theorem Linear.dot_eq (p : Point) (D : Nat) (e : Linear) (common : e.scale ∣ D) :
    (e.dot p D : Rat) = D * e.value p.value * (p.denominator + 1 : Nat) := by
  induction e with
  | zero => rw [value, Rat.mul_zero, Rat.zero_mul]; rfl
  | term c j rest ih =>
    rw [scale_term, Nat.lcm_dvd_iff] at common
    have : (term c j rest).dot p D = c.num * (D / c.den : Nat) * p.numerator j + rest.dot p D := by
      show (((p.values.get 0 j).natAbs.beq 0).casesOn _ (rest.dot p D) : Int) = _
      cases h : (p.values.get 0 j).natAbs.beq 0; rfl
      unfold Point.numerator; cases p.integers.testBit j <;> simp [Int.natAbs_eq_zero.mp (Nat.eq_of_beq_eq_true h)]
    have numerator : p.value j * (p.denominator + 1 : Nat) = p.numerator j :=
      Rat.div_mul_cancel (mt Rat.natCast_eq_zero_iff.mp (Nat.succ_ne_zero _))
    rw [this, Rat.intCast_add, Rat.intCast_mul, scaled_eq common.2, ih common.1, ← numerator, value, Rat.mul_add, Rat.add_mul]
    simp only [Rat.mul_assoc]
  | add l r ihl ihr =>
    have common := Nat.lcm_dvd_iff.mp common
    rw [value, Rat.mul_add, Rat.add_mul, ← ihl common.1, ← ihr common.2]; exact Rat.intCast_add ..

def Row.check (p : Point) (row : Row) : Bool :=
  row.casesOn fun _ lhs sense rhs => force (lhs.scale.lcm rhs.den) fun D =>
    let bound := rhs.num * (D / rhs.den : Nat) * (p.denominator + 1 : Nat)
    sense.casesOn (decide (lhs.dot p D ≤ bound)) (decide (bound ≤ lhs.dot p D)) (decide (lhs.dot p D = bound))

theorem Row.check_sound (p : Point) : ∀ row : Row, row.check p → row.Holds p.value
  | ⟨_, lhs, sense, rhs⟩, check => by
    dsimp only [Row.check, force, Nat.add_eq] at check
    have positive : (0 : Rat) < lhs.scale.lcm rhs.den := Rat.natCast_pos.mpr (Nat.lcm_pos lhs.scale_pos rhs.den_pos)
    have ⟨left, right⟩ := Nat.lcm_dvd_iff.mp (Nat.dvd_refl (lhs.scale.lcm rhs.den))
    generalize lhs.scale.lcm rhs.den = D at *
    have bound := Rat.intCast_mul (rhs.num * (D / rhs.den : Nat)) (p.denominator + 1 : Nat)
    rw [scaled_eq right, Rat.intCast_natCast] at bound
    have cancel {a b : Int} {v w : Rat} (le : a ≤ b) (ha : a = D * v * (p.denominator + 1 : Nat))
        (hb : b = D * w * (p.denominator + 1 : Nat)) : v ≤ w :=
      Rat.le_of_mul_le_mul_left (Rat.le_of_mul_le_mul_right (ha ▸ hb ▸ Rat.intCast_le_intCast.mpr le)
        (Rat.natCast_pos.mpr (Nat.succ_pos _))) positive
    have dot := lhs.dot_eq p D left
    cases sense <;> have check := of_decide_eq_true check
    · exact cancel check dot bound
    · exact cancel check bound dot
    · exact Rat.le_antisymm (cancel (Int.le_of_eq check) dot bound) (cancel (Int.le_of_eq check.symm) bound dot)

theorem Point.satisfies (p : Point) {rows : Table Row} (check : rows.all (Row.check p)) : rows.All (Row.Holds p.value) :=
  rows.all_sound (Row.check_sound p) check

theorem Point.reaches (p : Point) (model : Model) (sense : Sense) (bound : Rat) (rows : model.rows.All (Row.Holds p.value))
    (check : p.integers.beq model.integers && Row.check p ⟨"", model.cost, sense, bound - model.offset⟩) :
    ∃ x, model.Feasible x ∧ sense.Holds (model.objective x) bound := by
  have ⟨integers, objective⟩ := Bool.and_eq_true_iff.mp check
  have objective := Row.check_sound p _ objective
  refine ⟨p.value, ⟨fun j whole => ⟨p.values.get 0 j, ?_⟩, rows⟩, ?_⟩
  · have : p.integers.testBit j := Nat.eq_of_beq_eq_true integers ▸ whole
    simp only [value, numerator, this, Rat.intCast_mul, Rat.intCast_natCast]
    exact Rat.mul_div_cancel (mt Rat.natCast_eq_zero_iff.mp (Nat.succ_ne_zero _))
  · cases sense
    · exact Rat.add_le_iff_le_sub.mpr objective
    · exact Rat.sub_right_le_iff_le_add.mp objective
    · exact (congrArg (· + model.offset) objective).trans Rat.sub_add_cancel

end Proof
