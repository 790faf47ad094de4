import Trees

namespace Proof

/-! ### From the leaves to the claim -/

/-- `0 ≤ 0`, which stands in for a premise that does not exist. -/
def Inequality.trivial : Inequality := ⟨.zero, 0, false, false⟩

theorem Inequality.trivial_holds {x : Nat → Rat} : trivial.Holds x := ⟨Rat.le_refl, nofun⟩

def Row.side (row : Row) (flip : Bool) : Inequality :=
  row.casesOn fun _ lhs sense rhs => sense.casesOn ⟨lhs, rhs, false, false⟩ ⟨lhs, rhs, true, false⟩ ⟨lhs, rhs, flip, false⟩

theorem Row.side_sound {x : Nat → Rat} (flip : Bool) : ∀ {row : Row}, row.Holds x → (row.side flip).Holds x
  | ⟨_, _, .le, _⟩, h => ⟨h, nofun⟩
  | ⟨_, _, .ge, _⟩, h => ⟨Rat.neg_le_neg h, nofun⟩
  | ⟨_, lhs, .eq, rhs⟩, (h : lhs.value x = rhs) => ⟨show signed flip (lhs.value x) ≤ signed flip rhs from h ▸ Rat.le_refl, nofun⟩

/-- A refutation of the goal: of a feasible point that is better than the bound. -/
structure Refutation where
  model : Model
  goal : Inequality
  tree : Tree

namespace Refutation

/-- Premises come in pairs: the goal, then the two edges of each inner node, then the two sides of each row. -/
def premise (r : Refutation) (number : Nat) : Scoped Inequality :=
  force (number.div 2) fun i =>
    (r.tree.leaves.ble i).casesOn ((i.beq 0).casesOn (r.tree.edge i ((number.mod 2).beq 1)) (.always r.goal))
      (.always (force (i.sub r.tree.leaves) fun i => (r.model.rows.get ⟨"", .zero, .le, 0⟩ i).side ((number.mod 2).beq 1)))

def IsSplit (r : Refutation) (node : Nat) : Prop := r.tree.checkNode r.model node

theorem nodes (r : Refutation) {start stop : Nat} (before : Below start r.IsSplit)
    (run : allFrom (r.tree.checkNode r.model) start (stop - start)) : Below stop r.IsSplit := before.extend (fun _ => id) run

def IsEmpty (r : Refutation) (leaf : Nat) : Prop := ∀ x, ¬∀ i, (r.premise i).At leaf (Inequality.Holds x)

def packed (r : Refutation) (W H i : Nat) : Scoped Packed := (r.premise i).map (Inequality.pack W H)

def checkLeaf (W H : Nat) (premise : Nat → Scoped Packed) (weights : Table Weights) (leaf : Nat) : Bool :=
  (weights.get .done leaf).refute W H premise leaf 0 0 0 0

/-- Checks the next leaves, with digits of `W` bits in the rows and of `bits` bits in their headers. -/
theorem leaves (r : Refutation) {start stop : Nat} (before : Below start r.IsEmpty) (W bits : Nat) (weights : Table Weights)
    (run : allFrom (checkLeaf W (2 ^ bits) (r.packed W (2 ^ bits)) weights) start (stop - start)) : Below stop r.IsEmpty :=
  before.extend (run := run) fun _ check _ premises =>
    (Weights.refute_sound (fun i => (premises i).map fun _ => Inequality.pack_sound _ _) _ _ _ _ _ check).2 Sum.zero

/-- The same for compiled code, which remembers nothing by itself and so gets a table of the first `count` packed premises. -/
def checkCompiled (r : Refutation) (W H count : Nat) (weights : Table Weights) (start stop : Nat) : Bool :=
  let table := Array.ofFn (n := count) fun i => Thunk.mk fun _ => r.packed W H i
  allFrom (checkLeaf W H (fun i => if h : i < table.size then table[i].get else r.packed W H i) weights) start (stop - start)

theorem leavesCompiled (r : Refutation) {start stop : Nat} (before : Below start r.IsEmpty) (W bits : Nat) (weights : Table Weights)
    (count : Nat) (run : r.checkCompiled W (2 ^ bits) count weights start stop) : Below stop r.IsEmpty :=
  r.leaves before W bits weights (by simpa [checkCompiled, Thunk.get] using run)

theorem sound (r : Refutation) {n : Nat} (nodes : Below n r.IsSplit) (leaves : Below n r.IsEmpty)
    (all : r.tree.leaves = n ∧ 0 < n) {x : Nat → Rat} (feasible : r.model.Feasible x) : ¬r.goal.Holds x := fun goal => by
  obtain ⟨rfl, positive⟩ := all
  obtain ⟨leaf, _, inside, edges⟩ := Tree.descend feasible nodes _ 0 _ (Nat.le_refl _) (nodes 0 positive)
  refine leaves leaf inside x fun number => ?_
  show Scoped.At _ _ (Bool.casesOn (r.tree.leaves.ble (number / 2)) (Bool.casesOn ((number / 2).beq 0) _ _) _)
  cases isRow : r.tree.leaves.ble (number / 2)
  · cases isGoal : (number / 2).beq 0
    · exact (edges _ (Nat.pos_of_ne_zero (Nat.ne_of_beq_eq_false isGoal))
        (Nat.lt_of_not_le (Nat.not_le_of_not_ble_eq_true (ne_true_of_eq_false isRow)))).2 _
    · exact goal
  · exact Row.side_sound _ (feasible.2.get Rat.le_refl _)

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
  (p.integers.ble j).casesOn (p.values.get 0 j * (p.denominator + 1 : Nat)) (p.values.get 0 j)

def Point.value (p : Point) (j : Nat) : Rat := p.numerator j / (p.denominator + 1 : Nat)

def Linear.dot (p : Point) (D : Nat) : Linear → Int :=
  fold 0 (fun c j _ rest => ((p.numerator j).natAbs.beq 0).casesOn (c.num * (D / c.den : Nat) * p.numerator j + rest) rest)
    fun _ _ left right => left + right

theorem Linear.dot_eq (p : Point) (D : Nat) (e : Linear) (common : e.scale ∣ D) :
    (e.dot p D : Rat) = D * e.value p.value * (p.denominator + 1 : Nat) := by
  induction e with
  | zero => rw [value, Rat.mul_zero, Rat.zero_mul]; rfl
  | term c j rest ih =>
    rw [scale_term, Nat.lcm_dvd_iff] at common
    have : (term c j rest).dot p D = c.num * (D / c.den : Nat) * p.numerator j + rest.dot p D := by
      show (((p.numerator j).natAbs.beq 0).casesOn _ (rest.dot p D) : Int) = _
      cases h : (p.numerator j).natAbs.beq 0; rfl; simp [Int.natAbs_eq_zero.mp (Nat.eq_of_beq_eq_true h)]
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
  · have : p.integers.ble j = false := Bool.eq_false_iff.mpr (by rw [Nat.eq_of_beq_eq_true integers, Ne, Nat.ble_eq]; omega)
    simp only [value, numerator, this, Rat.intCast_mul, Rat.intCast_natCast]
    exact Rat.mul_div_cancel (mt Rat.natCast_eq_zero_iff.mp (Nat.succ_ne_zero _))
  · cases sense
    · exact Rat.add_le_iff_le_sub.mpr objective
    · exact Rat.sub_right_le_iff_le_add.mp objective
    · exact (congrArg (· + model.offset) objective).trans Rat.sub_add_cancel

/-- For the statement of a small problem by hand, whose point is a list. -/
theorem whole_first : ∀ (whole : List Int) (others : List Rat), ∀ j < whole.length,
    ∃ n : Int, (whole.map (Int.cast : Int → Rat) ++ others).getD j 0 = n
  | n :: _, _, 0, _ => ⟨n, rfl⟩
  | _ :: rest, others, j + 1, h => whole_first rest others j (Nat.lt_of_succ_lt_succ h)

theorem neg_eq (a : Rat) : a.neg = -a := rfl

end Proof
