import Packing

namespace Proof

/-! ### Leaves -/

/-- Something that holds everywhere, or at the leaves from `start` to before `stop`. -/
inductive Scoped (α : Type) where
  | always (a : α)
  | between (start stop : Nat) (a : α)

def Scoped.At {α : Type} (leaf : Nat) (property : α → Prop) : Scoped α → Prop
  | always a => property a
  | between start stop a => start ≤ leaf → leaf < stop → property a

@[inline] def Scoped.map {α β : Type} (f : α → β) (s : Scoped α) : Scoped β :=
  s.casesOn (fun a => always (f a)) fun start stop a => between start stop (f a)

theorem Scoped.At.map {α β : Type} {leaf : Nat} {p : α → Prop} {q : β → Prop} {f : α → β} (step : ∀ a, p a → q (f a)) :
    ∀ {s : Scoped α}, s.At leaf p → (s.map f).At leaf q
  | always _, h => step _ h
  | between .., h => fun start stop => step _ (h start stop)

/-- Rows are added in groups of one sign, with the digits before the column `base` left out. So all numbers are natural, and a bound
on one of many variables is short. `n` is such a sum: a header below `H ^ 4`, and the size of the body above it. -/
def Grouped (W H : Nat) (x : Nat → Rat) (base : Nat) (negative : Bool) (weight n : Nat) : Prop :=
  ∃ header body : Nat, n = header + H * (H * (H * H)) * body ∧ Sum W H x weight base header (signed negative body)

theorem Grouped.zero {W H base weight : Nat} {x : Nat → Rat} {s : Bool} : Grouped W H x base s weight 0 :=
  ⟨0, 0, rfl, by cases s <;> exact Sum.zero⟩

def Packed.place (W H base : Nat) (negative : Bool) (p : Packed) : Nat :=
  p.casesOn fun first header plus minus =>
    let place (larger smaller : Nat) := (base.ble first && smaller.ble larger).casesOn 0
      (header.add ((H * (H * (H * H))).mul ((larger.sub smaller).shiftLeft (W.mul (first.sub base)))))
    negative.casesOn (place plus minus) (place minus plus)

theorem Packed.place_sound {W H : Nat} {x : Nat → Rat} (base : Nat) (s : Bool) (p : Packed) (h : p.Holds W H x) :
    Grouped W H x base s 1 (p.place W H base s) := by
  cases s <;> dsimp only [place] <;> cases test : _ && _ <;> first | exact .zero | skip
  all_goals
    simp only [Bool.and_eq_true, Nat.ble_eq] at test
    refine ⟨_, (_ - _) <<< (W * (p.base - base)), rfl, ?_⟩
    simpa [signed, Nat.shiftLeft_eq, Int.natCast_sub test.2, ← Int.neg_mul, Int.neg_sub] using h.shift test.1

/-- The weighted sum of `count` premises. Each takes one digit of `code` in base `T`: its weight times `J`, plus its number. -/
def addUp (premise : Nat → Scoped Nat) (leaf J T count code : Nat) : Nat :=
  loop (fun _ => 0) (fun _ rest code => (rest (code.div T)).add (((code.mod T).div J).mul
    (Nat.casesOn (code.mod J) 0 fun i =>
      (premise i).casesOn id fun start stop n => Nat.casesOn ((start.sub leaf).add ((leaf.add 1).sub stop)) n fun _ => 0))) count code

theorem addUp_sound {W H base leaf J T : Nat} {x : Nat → Rat} {s : Bool} {premise : Nat → Scoped Nat} (positive : 0 < T)
    (premises : ∀ i, (premise i).At leaf (Grouped W H x base s 1)) (count code : Nat) :
    Grouped W H x base s (count * T) (addUp premise leaf J T count code) := by
  induction count generalizing code with
  | zero => exact .zero
  | succ count ih =>
    have step (l n : Nat) (small : l ≤ T) (row : Grouped W H x base s 1 n) :
        Grouped W H x base s ((count + 1) * T) (addUp premise leaf J T count (code / T) + l * n) := by
      obtain ⟨h, b, e, sum⟩ := ih (code / T)
      obtain ⟨k, c, rfl, row⟩ := row
      refine ⟨h + l * k, b + l * c, by simp only [e, Nat.mul_add]; ac_rfl, ?_⟩
      cases s <;> simpa [signed, Nat.succ_mul, Int.neg_add, Int.mul_neg] using sum.add ((row.times l).mono small)
    refine step _ _ (Nat.le_trans (Nat.div_le_self ..) (Nat.le_of_lt (Nat.mod_lt _ positive))) ?_
    obtain _ | i := code.mod J
    · exact .zero
    have holds := premises i
    dsimp only
    generalize premise i = p at holds
    obtain _ | ⟨start, stop, _⟩ := p
    · exact holds
    dsimp only
    cases h : (start.sub leaf).add ((leaf.add 1).sub stop)
    · have : start - leaf + (leaf + 1 - stop) = 0 := h
      exact holds (by omega) (by omega)
    · exact .zero

/-- The weights of a leaf. -/
inductive Weights where
  | done
  | group (base : Nat) (negative : Bool) (J T count code : Nat) (rest : Weights)

/-- Adds the groups to a sum with the body `plus - minus`, and tests the result. -/
def Weights.refute (W H : Nat) (premise : Nat → Scoped Packed) (leaf : Nat) : Weights → (weight header plus minus : Nat) → Bool
  | done, weight, header, plus, minus => (weight.mul (2 ^ W)).blt H && plus.beq minus && Sum.absurd W H header
  | group base negative J T count code rest, weight, header, plus, minus => force base fun base =>
    let add (negative : Bool) (next : Nat → Nat → Nat → Bool) :=
      let n := addUp (fun i => (premise i).map (Packed.place W H base negative)) leaf J T.succ count code
      next (weight.add (count.mul T.succ)) (header.add (n.mod (H * (H * (H * H)))))
        ((n.div (H * (H * (H * H)))).shiftLeft (W.mul base))
    negative.casesOn (add false fun weight header body => rest.refute W H premise leaf weight header (plus.add body) minus)
      (add true fun weight header body => rest.refute W H premise leaf weight header plus (minus.add body))

theorem Weights.refute_sound {W H leaf : Nat} {x : Nat → Rat} {premise : Nat → Scoped Packed}
    (premises : ∀ i, (premise i).At leaf (Packed.Holds W H x)) (weights : Weights) (weight header plus minus : Nat)
    (check : weights.refute W H premise leaf weight header plus minus) :
    weight * 2 ^ W < H ∧ ¬Sum W H x weight 0 header (plus - minus) := by
  induction weights generalizing weight header plus minus with
  | done =>
    simp only [refute, Bool.and_eq_true, Nat.blt_eq, Nat.beq_eq] at check
    exact ⟨check.1.1, by rw [check.1.2, Int.sub_self]; exact Sum.not_absurd check.1.1 check.2⟩
  | group base s J T count code rest ih =>
    obtain ⟨h, b, e, group⟩ := addUp_sound (J := J) T.succ_pos (fun i => (premises i).map (Packed.place_sound base s)) count code
    cases s
    all_goals
      have ⟨room, refuted⟩ := ih _ _ _ _ check
      simp only [Nat.add_eq, Nat.mul_eq, Nat.add_mul] at room
      refine ⟨by omega, fun sum => refuted ?_⟩
      have small := group.header_lt (by omega)
      have ⟨body, head⟩ := (Nat.div_mod_unique (Nat.zero_lt_of_lt small)).mpr ⟨e.symm, small⟩
      have total := sum.add (group.shift base.zero_le)
      rw [← head, ← body] at total
      refine Eq.subst (motive := Sum W H x _ 0 _) ?_ total
      show _ = ((_ : Nat) : Int) - (_ : Nat)
      generalize addUp .. = n
      simp [signed, Nat.shiftLeft_eq, Int.neg_mul, show ∀ a b, Nat.div a b = a / b from fun _ _ => rfl]; omega

/-! ### The tree -/

/-- A branch has the sides `lhs ≤ rhs` and `lhs ≥ rhs + 1`, and a lemma has `lhs ≤ rhs` and `lhs > rhs`. -/
structure Split where
  isLemma : Bool
  lhs : Linear
  rhs : Int

def Split.edge (s : Split) (right : Bool) : Inequality :=
  ⟨s.lhs, Rat.ofInt (bif right && !s.isLemma then s.rhs + 1 else s.rhs), right, right && s.isLemma⟩

def Linear.isIntegral (integers : Nat) : Linear → Bool :=
  fold true (fun c j _ rest => c.den.beq 1 && j.blt integers && rest) fun _ _ left right => left && right

theorem Linear.isIntegral_sound {integers : Nat} {x : Nat → Rat} (whole : ∀ j < integers, ∃ n : Int, x j = n) :
    ∀ e : Linear, e.isIntegral integers → ∃ n : Int, e.value x = n
  | zero, _ => ⟨0, rfl⟩
  | term c j rest, h =>
    have ⟨head, tail⟩ := Bool.and_eq_true_iff.mp h
    have ⟨den, column⟩ := Bool.and_eq_true_iff.mp head
    have ⟨m, hm⟩ := whole j (Nat.blt_eq ▸ column)
    have ⟨n, hn⟩ := rest.isIntegral_sound whole tail
    have : (c.num : Rat) = c := Rat.ext rfl (Nat.eq_of_beq_eq_true den).symm
    ⟨c.num * m + n, by rw [value, hm, hn, Rat.intCast_add, Rat.intCast_mul, this]⟩
  | add left right, h =>
    have ⟨m, hm⟩ := left.isIntegral_sound whole (Bool.and_eq_true_iff.mp h).1
    have ⟨n, hn⟩ := right.isIntegral_sound whole (Bool.and_eq_true_iff.mp h).2
    ⟨m + n, by rw [value, hm, hn, Rat.intCast_add]⟩

def Split.isValid (integers : Nat) (s : Split) : Bool := s.isLemma || s.lhs.isIntegral integers

theorem Split.covers {model : Model} {x : Nat → Rat} (feasible : model.Feasible x) :
    ∀ s : Split, s.isValid model.integers → (s.edge false).Holds x ∨ (s.edge true).Holds x
  | ⟨isLemma, lhs, rhs⟩, valid => by
    refine if le : lhs.value x ≤ rhs then .inl ⟨le, nofun⟩ else .inr ?_
    have lt := Rat.not_le.mp le
    cases isLemma
    · obtain ⟨n, hn⟩ := lhs.isIntegral_sound feasible.1 valid
      rw [hn] at lt
      exact ⟨Rat.neg_le_neg (hn ▸ Rat.intCast_le_intCast.mpr (Rat.intCast_lt_intCast.mp lt)), nofun⟩
    · exact ⟨Rat.neg_le_neg (Rat.le_of_lt lt), fun _ => Rat.neg_lt_neg lt⟩

/-- Leaves are numbered from the left. The inner node `i` has the leaves from `start i` to before `i` on its left, and those from `i` to
before `stop i` on its right. So each node is checked by itself, at any depth. -/
structure Tree where
  (leaves root : Nat)
  (start stop left right split : Nat → Nat)
  splits : Nat → Split

namespace Tree

/-- Whether the leaves from `start` to before `stop` are one leaf, or those of the node `i`. -/
def spans (tree : Tree) (i start stop : Nat) : Bool :=
  stop.beq (start.add 1) || force i fun i => start.blt i && i.blt stop && (tree.start i).beq start && (tree.stop i).beq stop

/-- There is no node 0, so that number checks the root. -/
def checkNode (tree : Tree) (model : Model) (i : Nat) : Bool :=
  (i.beq 0).casesOn
    (tree.spans (tree.left i) (tree.start i) i && tree.spans (tree.right i) i (tree.stop i)
      && force (tree.split i) fun k => (tree.splits k).isValid model.integers)
    (tree.spans tree.root 0 tree.leaves)

def edge (tree : Tree) (i : Nat) (right : Bool) : Scoped Inequality :=
  force (tree.split i) fun k =>
    right.casesOn (.between (tree.start i) i ((tree.splits k).edge false)) (.between i (tree.stop i) ((tree.splits k).edge true))

/-- Each feasible point reaches a leaf. -/
theorem descend {tree : Tree} {model : Model} {x : Nat → Rat} (feasible : model.Feasible x)
    (nodes : Below tree.leaves (tree.checkNode model ·)) (i start stop : Nat) (inside : stop ≤ tree.leaves)
    (spans : tree.spans i start stop) :
    ∃ leaf, start ≤ leaf ∧ leaf < stop ∧ ∀ k, start < k → k < stop →
      (start ≤ tree.start k ∧ tree.stop k ≤ stop) ∧ ∀ right, (tree.edge k right).At leaf (Inequality.Holds x) := by
  obtain ⟨n, size⟩ : ∃ n, stop - start < n := ⟨_, Nat.lt_succ_self _⟩
  induction n generalizing i start stop with | zero => nomatch size | succ n ih => ?_
  have spans : (stop.beq (start + 1) || (start.blt i && i.blt stop && (tree.start i).beq start && (tree.stop i).beq stop)) := spans
  simp only [Bool.or_eq_true, Bool.and_eq_true, Nat.beq_eq, Nat.blt_eq] at spans
  obtain rfl | ⟨⟨⟨above, below⟩, first⟩, last⟩ := spans
  · exact ⟨start, Nat.le_refl _, Nat.lt_succ_self _, fun _ _ _ => by omega⟩
  have node := nodes i (Nat.lt_of_lt_of_le below inside)
  have inner : i.beq 0 = false := by cases i; contradiction; rfl
  simp only [checkNode, inner, first, last, Bool.and_eq_true] at node
  obtain ⟨l, _, _, left⟩ := ih _ start i (Nat.le_trans (Nat.le_of_lt below) inside) node.1.1 (by omega)
  obtain ⟨r, _, _, right⟩ := ih _ i stop inside node.1.2 (by omega)
  have elsewhere {k leaf : Nat} (h : leaf < tree.start k ∧ leaf < k ∨ tree.stop k ≤ leaf ∧ k ≤ leaf) (side : Bool) :
      (tree.edge k side).At leaf (Inequality.Holds x) := by cases side <;> exact fun _ _ => by omega
  obtain holds | holds := Split.covers feasible _ node.2
  · refine ⟨l, ‹_›, by omega, fun k lower upper => ?_⟩
    obtain h | rfl | h := Nat.lt_trichotomy k i
    · have ⟨_, edges⟩ := left k lower h; exact ⟨by omega, edges⟩
    · exact ⟨by omega, fun | false => fun _ _ => holds | true => fun _ _ => by omega⟩
    · have ⟨_, _⟩ := right k h upper; exact ⟨by omega, elsewhere (by omega)⟩
  · refine ⟨r, by omega, ‹_›, fun k lower upper => ?_⟩
    obtain h | rfl | h := Nat.lt_trichotomy k i
    · have ⟨_, _⟩ := left k lower h; exact ⟨by omega, elsewhere (by omega)⟩
    · exact ⟨by omega, fun | false => fun _ _ => by omega | true => fun _ _ => holds⟩
    · have ⟨_, edges⟩ := right k h upper; exact ⟨by omega, edges⟩

end Tree

end Proof
