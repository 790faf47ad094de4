import Packing

namespace Proof

/-! ### Leaves -/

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

/-- Weights on the model's rows and on the tree's edges. -/
inductive Weights where
  | done
  | row (weight number : Nat) (rest : Weights)
  | edge (weight number : Nat) (rest : Weights)

noncomputable def Weights.fold (row edge : Nat → Nat → Weights → Nat → Nat) (weights : Weights) : Nat := weights.rec 0 row edge

def Weights.foldCompiled (row edge : Nat → Nat → Weights → Nat → Nat) : Weights → Nat
  | .done => 0
  | .row w i rest => row w i rest (foldCompiled row edge rest)
  | .edge w i rest => edge w i rest (foldCompiled row edge rest)

@[csimp] theorem Weights.fold_eq : @fold = @foldCompiled := by
  funext row edge weights
  induction weights with
  | done => rfl
  | row w i rest ih => exact congrArg (row w i rest) ih
  | edge w i rest ih => exact congrArg (edge w i rest) ih

def Weights.total : Weights → Nat := fold (fun w _ _ rest => rest.add w) fun w _ _ rest => rest.add w

/-- A path is a set of edges, with a bit for each. An edge that is not on the path has no weight. -/
def Weights.sum (row edge : Nat → Nat) (path : Nat) : Weights → Nat :=
  fold (fun w i _ rest => rest.add (w.mul (row i)))
    fun w i _ rest => rest.add ((w.mul ((path.shiftRight i).mod (nat_lit 2))).mul (edge i))

theorem Weights.sum_sound {W H base path : Nat} {x : Nat → Rat} {s : Bool} {row edge : Nat → Nat}
    (rows : ∀ i, Grouped W H x base s 1 (row i)) (edges : ∀ i, path.testBit i → Grouped W H x base s 1 (edge i))
    (weights : Weights) : Grouped W H x base s weights.total (weights.sum row edge path) := by
  have step {a m n : Nat} (w : Nat) : Grouped W H x base s a m → Grouped W H x base s 1 n → Grouped W H x base s (a + w) (m + w * n) := by
    rintro ⟨h, b, rfl, sum⟩ ⟨k, c, rfl, one⟩
    refine ⟨h + w * k, b + w * c, by simp only [Nat.mul_add]; ac_rfl, ?_⟩
    cases s <;> simpa [signed, Int.neg_add, Int.mul_neg] using sum.add (one.times w)
  induction weights with
  | done => exact .zero
  | row w i rest ih => exact step w ih (rows i)
  | edge w i rest ih =>
    show Grouped W H x base s (rest.total + w) (rest.sum row edge path + w * (path >>> i % 2) * edge i)
    obtain bit | bit := Nat.mod_two_eq_zero_or_one (path >>> i) <;> rw [bit]
    · simpa using step w ih .zero
    · simpa using step w ih (edges i (by simp [Nat.testBit, bit]))

/-- The weights of a leaf. -/
inductive Groups where
  | done
  | group (base : Nat) (negative : Bool) (weights : Weights) (rest : Groups)

/-- Adds the groups to a sum with the body `plus - minus`, and tests the result. -/
def Groups.refute (W H : Nat) (row edge : Nat → Packed) (path : Nat) : Groups → (weight header plus minus : Nat) → Bool
  | done, weight, header, plus, minus => (weight.mul (2 ^ W)).blt H && plus.beq minus && Sum.absurd W H header
  | group base negative weights rest, weight, header, plus, minus =>
    let n := weights.sum (fun i => (row i).place W H base negative) (fun i => (edge i).place W H base negative) path
    let body := (n.div (H * (H * (H * H)))).shiftLeft (W.mul base)
    rest.refute W H row edge path (weight.add weights.total) (header.add (n.mod (H * (H * (H * H)))))
      (negative.casesOn (plus.add body) plus) (negative.casesOn minus (minus.add body))

theorem Groups.refute_sound {W H path : Nat} {x : Nat → Rat} {row edge : Nat → Packed} (rows : ∀ i, (row i).Holds W H x)
    (edges : ∀ i, path.testBit i → (edge i).Holds W H x) (groups : Groups) (weight header plus minus : Nat)
    (check : groups.refute W H row edge path weight header plus minus) :
    weight * 2 ^ W < H ∧ ¬Sum W H x weight 0 header (plus - minus) := by
  induction groups generalizing weight header plus minus with
  | done =>
    simp only [refute, Bool.and_eq_true, Nat.blt_eq, Nat.beq_eq] at check
    exact ⟨check.1.1, by rw [check.1.2, Int.sub_self]; exact Sum.not_absurd check.1.1 check.2⟩
  | group base s weights rest ih =>
    obtain ⟨h, b, e, group⟩ :=
      weights.sum_sound (fun i => Packed.place_sound base s _ (rows i)) fun i on => Packed.place_sound base s _ (edges i on)
    have ⟨room, refuted⟩ := ih _ _ _ _ check
    simp only [Nat.add_eq, Nat.add_mul] at room
    refine ⟨by omega, fun sum => refuted ?_⟩
    have small := group.header_lt (by omega)
    have ⟨body, head⟩ := (Nat.div_mod_unique (Nat.zero_lt_of_lt small)).mpr ⟨e.symm, small⟩
    have total := sum.add (group.shift base.zero_le)
    rw [← head, ← body] at total
    refine Eq.subst (motive := Sum W H x _ 0 _) ?_ total
    generalize Weights.sum .. = n
    cases s <;> simp [signed, Nat.shiftLeft_eq, Int.neg_mul, show ∀ a b, Nat.div a b = a / b from fun _ _ => rfl] <;> omega

/-! ### The tree -/

/-- With `rhs = plus - minus`, a branch has the sides `lhs ≤ rhs` and `lhs ≥ rhs + 1`, and a lemma has `lhs ≤ rhs` and `lhs > rhs`. -/
structure Split where
  isLemma : Bool
  lhs : Linear
  (plus minus : Nat)

def Split.pack (W H : Nat) (right : Bool) (s : Split) : Packed :=
  s.casesOn fun isLemma lhs plus minus => force lhs.scale fun D =>
    right.casesOn (lhs.pack W H D false false (D.mul minus) (D.mul plus))
      (lhs.pack W H D true isLemma (D.mul (plus.add (!isLemma).toNat)) (D.mul minus))

def Linear.isIntegral (model : Model) : Linear → Bool :=
  fold true (fun c j _ rest => c.den.beq 1 && model.isInteger j && rest) fun _ _ left right => left && right

theorem Linear.isIntegral_sound {model : Model} {x : Nat → Rat} (whole : ∀ j, model.isInteger j → ∃ n : Int, x j = n) :
    ∀ e : Linear, e.isIntegral model → ∃ n : Int, e.value x = n
  | zero, _ => ⟨0, rfl⟩
  | term c j rest, h =>
    have ⟨head, tail⟩ := Bool.and_eq_true_iff.mp h
    have ⟨den, column⟩ := Bool.and_eq_true_iff.mp head
    have ⟨m, hm⟩ := whole j column
    have ⟨n, hn⟩ := rest.isIntegral_sound whole tail
    have : (c.num : Rat) = c := Rat.ext rfl (Nat.eq_of_beq_eq_true den).symm
    ⟨c.num * m + n, by rw [value, hm, hn, Rat.intCast_add, Rat.intCast_mul, this]⟩
  | add left right, h =>
    have ⟨m, hm⟩ := left.isIntegral_sound whole (Bool.and_eq_true_iff.mp h).1
    have ⟨n, hn⟩ := right.isIntegral_sound whole (Bool.and_eq_true_iff.mp h).2
    ⟨m + n, by rw [value, hm, hn, Rat.intCast_add]⟩

def Split.isValid (model : Model) (s : Split) : Bool :=
  s.casesOn fun isLemma lhs _ _ => isLemma.casesOn (lhs.isIntegral model) true

theorem Split.covers {model : Model} {x : Nat → Rat} (feasible : model.Feasible x) :
    ∀ s : Split, s.isValid model → ∃ right, ∀ W H, (s.pack W H right).Holds W H x
  | ⟨isLemma, lhs, plus, minus⟩, valid => by
    have constant (a b : Nat) : ((lhs.scale * a : Nat) - (lhs.scale * b : Nat) : Rat) = lhs.scale * ((a - b : Int) : Rat) := by
      simp only [Rat.natCast_mul, Rat.intCast_sub, Rat.intCast_natCast]; simp only [Rat.sub_eq_add_neg, Rat.mul_add, Rat.mul_neg]
    by_cases le : lhs.value x ≤ (plus - minus : Int)
    · exact ⟨false, fun _ _ => Linear.pack_sound (D := lhs.scale) ⟨le, nofun⟩ (Nat.dvd_refl _) lhs.scale_pos (constant ..)⟩
    refine ⟨true, fun _ _ => Linear.pack_sound (D := lhs.scale) (rhs := ((plus + (!isLemma).toNat : Nat) - minus : Int)) ?_
      (Nat.dvd_refl _) lhs.scale_pos ((Rat.neg_sub ..).symm.trans (congrArg _ (constant ..)))⟩
    have lt := Rat.not_le.mp le
    cases isLemma
    · obtain ⟨n, hn⟩ := lhs.isIntegral_sound feasible.1 valid
      have lt := Rat.intCast_lt_intCast.mp (hn ▸ lt)
      exact ⟨Rat.neg_le_neg (hn ▸ Rat.intCast_le_intCast.mpr (show ((plus + 1 : Nat) - minus : Int) ≤ n by omega)), nofun⟩
    · exact ⟨Rat.neg_le_neg (Rat.le_of_lt lt), fun _ => Rat.neg_lt_neg lt⟩

/-- A piece of the tree. The split `k` has the edges `2 * k` and `2 * k + 1`. A subtree may be an earlier piece. -/
inductive Tree where
  | leaf (groups : Groups)
  | piece (number : Nat)
  | node (split : Nat) (left right : Tree)

end Proof
