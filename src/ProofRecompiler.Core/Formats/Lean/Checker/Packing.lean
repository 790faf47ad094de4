import Tables

namespace Proof

/-! ### Packed coefficients -/

/-- `Packs W x m j p v`: in base `2 ^ W`, `p` has signed digits of size at most `m`, and as coefficients of `x j`, `x (j + 1)`, …
they give the value `v`. -/
inductive Packs (W : Nat) (x : Nat → Rat) (m : Nat) : Nat → Int → Rat → Prop where
  | nil {j} : Packs W x m j 0 0
  | cons {j p v} (c : Int) : c.natAbs ≤ m → Packs W x m (j + 1) p v → Packs W x m j (c + 2 ^ W * p) (c * x j + v)

namespace Packs
variable {W m n j : Nat} {x : Nat → Rat} {p q : Int} {v w : Rat}

theorem cast (h : Packs W x m j p v) (hp : p = q) (hv : v = w) : Packs W x m j q w := hp ▸ hv ▸ h

theorem mono (h : Packs W x m j p v) (le : m ≤ n) : Packs W x n j p v := by
  induction h with
  | nil => exact nil
  | cons c small _ ih => exact cons c (Nat.le_trans small le) ih

theorem add (h : Packs W x m j p v) (k : Packs W x n j q w) : Packs W x (m + n) j (p + q) (v + w) := by
  induction h generalizing q w with
  | nil => exact (k.mono (Nat.le_add_left ..)).cast (Int.zero_add _).symm (Rat.zero_add _).symm
  | cons c small rest ih =>
    cases k with
    | nil => exact ((cons c small rest).mono (Nat.le_add_right ..)).cast (Int.add_zero _).symm (Rat.add_zero _).symm
    | cons d _ k =>
      exact (cons (c + d) (by omega) (ih k)).cast (by rw [Int.mul_add]; ac_rfl) (by rw [Rat.intCast_add, Rat.add_mul]; ac_rfl)

theorem shift (h : Packs W x m n p v) (le : j ≤ n) : Packs W x m j (p * 2 ^ (W * (n - j))) v := by
  obtain ⟨d, rfl⟩ := Nat.exists_eq_add_of_le le
  rw [Nat.add_sub_cancel_left]
  induction d generalizing p with
  | zero => exact h.cast (Int.mul_one _).symm rfl
  | succ d ih =>
    refine (ih ((cons 0 (Nat.zero_le _) h).cast rfl (by rw [Rat.intCast_zero, Rat.zero_mul, Rat.zero_add])) (by omega)).cast ?_ rfl
    rw [Int.zero_add, Nat.mul_succ, Int.pow_add]; ac_rfl

/-- Digits smaller than the base cannot carry, so they are all zero if the number is. -/
theorem eq_zero (h : Packs W x m j p v) (fits : m < 2 ^ W) (zero : p = 0) : v = 0 := by
  induction h with
  | nil => rfl
  | @cons _ p _ c small _ ih =>
    obtain rfl : c = 0 := Int.eq_zero_of_dvd_of_natAbs_lt_natAbs (d := 2 ^ W) ⟨-p, by rw [Int.mul_neg]; omega⟩
      (by rw [Int.natAbs_pow]; exact Nat.lt_of_le_of_lt small fits)
    have : p = 0 := (Int.mul_eq_zero.mp (by omega)).resolve_left (Int.pow_ne_zero (n := 2) (m := W) (by decide))
    rw [ih this, Rat.intCast_zero, Rat.zero_mul, Rat.zero_add]

end Packs

/-! ### Scaling a row to integers, and packing it -/

def signed {α : Type} [Neg α] (negate : Bool) (a : α) : α := bif negate then -a else a

/-- The size of `D * c`, where `D` is a multiple of the denominator. -/
def size (D : Nat) (c : Rat) : Nat := c.num.natAbs.mul (D.div c.den)

/-- The positive or the negative part of `D * c`. -/
def part (negative : Bool) (D : Nat) (c : Rat) : Nat := bif decide (c.num < 0) == negative then size D c else 0

theorem part_le (negative : Bool) (D : Nat) (c : Rat) : part negative D c ≤ size D c := by
  unfold part; cases decide (c.num < 0) == negative; exact Nat.zero_le _; exact Nat.le_refl _

theorem scaled_eq {D : Nat} {c : Rat} (h : c.den ∣ D) : ((c.num * (D / c.den : Nat) : Int) : Rat) = D * c := by
  obtain ⟨k, rfl⟩ := h
  have : c * c.den = c.num := by
    conv => lhs; lhs; rw [← c.mkRat_self, Rat.mkRat_eq_div]
    exact Rat.div_mul_cancel (mt Rat.natCast_eq_zero_iff.mp c.den_nz)
  rw [Nat.mul_div_cancel_left _ c.den_pos, Rat.intCast_mul, Rat.natCast_mul, Rat.intCast_natCast, ← this, Rat.mul_assoc, Rat.mul_comm]

theorem part_sub {D : Nat} {c : Rat} (s : Bool) (h : c.den ∣ D) :
    (((part s D c : Int) - part (!s) D c : Int) : Rat) = signed s (D * c) := by
  have : (part s D c : Int) - part (!s) D c = signed s (c.num * (D / c.den : Nat)) := by
    have : (size D c : Int) = c.num.natAbs * (D / c.den : Nat) := Int.natCast_mul ..
    by_cases negative : c.num < 0
    · rw [Int.ofNat_natAbs_of_nonpos (Int.le_of_lt negative), Int.neg_mul] at this
      cases s <;> simp [part, signed, negative, this]
    · rw [Int.natAbs_of_nonneg (Int.not_lt.mp negative)] at this
      cases s <;> simp [part, signed, negative, this]
  rw [this, ← scaled_eq h]; cases s; rfl; exact Rat.intCast_neg _

namespace Linear

def first : Linear → Nat := fold 0 (fun _ j _ _ => j) fun _ _ left _ => left

/-- The least common denominator. -/
def scale : Linear → Nat :=
  fold 1 (fun c _ _ rest => (c.den.beq 1).casesOn (rest.lcm c.den) rest) fun _ _ left right => left.lcm right

theorem scale_term (c : Rat) (j : Nat) (rest : Linear) : (term c j rest).scale = rest.scale.lcm c.den := by
  show ((c.den.beq 1).casesOn (rest.scale.lcm c.den) rest.scale : Nat) = _
  cases h : c.den.beq 1; rfl; rw [Nat.eq_of_beq_eq_true h, Nat.lcm_one_right]

theorem scale_pos : ∀ e : Linear, 0 < e.scale
  | zero => Nat.one_pos
  | term c j rest => scale_term c j rest ▸ Nat.lcm_pos rest.scale_pos c.den_pos
  | add left right => Nat.lcm_pos left.scale_pos right.scale_pos

/-- The positive or the negative coefficients, times `D`, as digits from the column `base` on. -/
def digits (W D : Nat) (negative : Bool) : Linear → (base : Nat) → Nat :=
  fold (fun _ => 0) (fun c j _ rest base => (rest base).add ((part negative D c).shiftLeft (W.mul (j.sub base))))
    fun _ r left right base => (left base).add ((right r.first).shiftLeft (W.mul (r.first.sub base)))

/-- The sum of the digits. It is too large to pass any test if a column lies before `base`. -/
def mass (W D : Nat) : Linear → (base : Nat) → Nat :=
  fold (fun _ => 0) (fun c j _ rest base => (base.ble j).casesOn (2 ^ W) ((rest base).add (size D c)))
    fun _ r left right base => (base.ble r.first).casesOn (2 ^ W) ((left base).add (right r.first))

theorem packs (W D : Nat) (x : Nat → Rat) (s : Bool) (e : Linear) (base : Nat) (common : e.scale ∣ D)
    (fits : e.mass W D base < 2 ^ W) :
    Packs W x (e.mass W D base) base (e.digits W D s base - e.digits W D (!s) base) (signed s (D * e.value x)) := by
  have shifted (a b c d k : Nat) : (a - b + (c - d) * 2 ^ k : Int) = (a + c <<< k : Nat) - (b + d <<< k : Nat) := by
    simp only [Nat.shiftLeft_eq, Int.natCast_add, Int.natCast_mul, Int.natCast_pow, Int.sub_mul, Int.cast_ofNat_Int]; omega
  have guarded {base j m : Nat} (h : (base.ble j).casesOn (2 ^ W) m < 2 ^ W) :
      base ≤ j ∧ m < 2 ^ W ∧ m ≤ (base.ble j).casesOn (2 ^ W) m := by
    cases k : base.ble j <;> rw [k] at h; exact absurd h (Nat.lt_irrefl _); exact ⟨Nat.le_of_ble_eq_true k, h, Nat.le_refl _⟩
  induction e generalizing base with
  | zero => exact Packs.nil.cast rfl (by rw [value, Rat.mul_zero]; cases s <;> rfl)
  | term c j rest ih =>
    have ⟨le, small, bound⟩ := guarded fits
    rw [scale_term, Nat.lcm_dvd_iff] at common
    have digit : Packs W x (size D c) j (part s D c - part (!s) D c) (signed s (D * c) * x j) :=
      (Packs.cons (part s D c - part (!s) D c) (by have := part_le s D c; have := part_le (!s) D c; omega) .nil).cast
        (by rw [Int.mul_zero, Int.add_zero]) (by rw [part_sub s common.2, Rat.add_zero])
    refine (((ih base common.1 (Nat.lt_of_add_right_lt small)).add (digit.shift le)).mono bound).cast (shifted ..) ?_
    cases s <;> simp only [signed, cond, value, Rat.mul_add, Rat.neg_add, Rat.neg_mul, Rat.mul_assoc, Rat.add_comm]
  | add l r ihl ihr =>
    have ⟨le, small, bound⟩ := guarded fits
    have common := Nat.lcm_dvd_iff.mp common
    have right := ihr r.first common.2 (Nat.lt_of_add_left_lt small)
    refine (((ihl base common.1 (Nat.lt_of_add_right_lt small)).add (right.shift le)).mono bound).cast (shifted ..) ?_
    cases s <;> simp only [signed, cond, value, Rat.mul_add, Rat.neg_add]

end Linear

/-- `lhs ≤ rhs`, or `lhs ≥ rhs` if flipped, with `<` and `>` if strict. -/
structure Inequality where
  lhs : Linear
  rhs : Rat
  flip : Bool
  strict : Bool

def Inequality.Holds (x : Nat → Rat) (q : Inequality) : Prop :=
  signed q.flip (q.lhs.value x) ≤ signed q.flip q.rhs ∧ (q.strict → signed q.flip (q.lhs.value x) < signed q.flip q.rhs)

/-- A weighted sum of true rows, `body · x + plus ≤ minus`, with `weight` bounding the sum of the weights. The header has four digits
in base `H`: the bound `m` on all numbers of the sum, `plus`, `minus`, and the weight of the strict rows. -/
def Sum (W H : Nat) (x : Nat → Rat) (weight base header : Nat) (body : Int) : Prop :=
  ∃ (m plus minus strict : Nat) (v : Rat), header = m + H * (plus + H * (minus + H * strict))
    ∧ (m ≤ weight * 2 ^ W ∧ plus ≤ m ∧ minus ≤ m ∧ strict ≤ m)
    ∧ Packs W x m base body v ∧ v + plus ≤ minus ∧ (0 < strict → v + plus < minus)

namespace Sum
variable {W H a b base h k : Nat} {x : Nat → Rat} {p q : Int}

theorem zero : Sum W H x a base 0 0 := ⟨0, 0, 0, 0, 0, rfl, by omega, .nil, by decide +kernel, nofun⟩

theorem add : Sum W H x a base h p → Sum W H x b base k q → Sum W H x (a + b) base (h + k) (p + q)
  | ⟨m, c, d, s, v, hh, bounds, packs, le, lt⟩, ⟨m', c', d', s', v', hk, bounds', packs', le', lt'⟩ =>
    ⟨m + m', c + c', d + d', s + s', v + v', by simp only [hh, hk, Nat.mul_add]; ac_rfl, by rw [Nat.add_mul]; omega,
      packs.add packs', by simp only [Rat.natCast_add]; clear hh hk bounds bounds'; grind only⟩

theorem mono (le : a ≤ b) (sum : Sum W H x a base h p) : Sum W H x b base h p := by
  simpa [Nat.add_sub_cancel' le] using sum.add (zero (a := b - a))

theorem times (sum : Sum W H x 1 base h p) : ∀ n : Nat, Sum W H x n base (n * h) (n * p)
  | 0 => by simpa using zero
  | n + 1 => by simpa [Nat.add_mul, Int.add_mul] using (times sum n).add sum

theorem shift {j : Nat} (le : j ≤ base) : Sum W H x a base h p → Sum W H x a j h (p * 2 ^ (W * (base - j)))
  | ⟨m, c, d, s, v, hh, bounds, packs, holds⟩ => ⟨m, c, d, s, v, hh, bounds, packs.shift le, holds⟩

theorem header_lt (room : a * 2 ^ W < H) : Sum W H x a base h p → h < H * (H * (H * H))
  | ⟨m, c, d, s, _, hh, bounds, _⟩ =>
    have digit {d r R : Nat} (hd : d < H) (hr : r < R) : d + H * r < H * R :=
      Nat.lt_of_lt_of_le (by rw [Nat.mul_succ]; omega) (Nat.mul_le_mul_left H hr)
    hh ▸ digit (by omega) (digit (by omega) (digit (by omega) (by omega)))

/-- Whether a sum whose body is zero has no carries, and reads `0 ≤ negative` or `0 < 0`. -/
def absurd (W H header : Nat) : Bool :=
  let plus := (header.div H).mod H
  let upper := (header.div H).div H
  (header.mod H).blt (2 ^ W) && ((upper.mod H).blt plus || (upper.mod H).beq plus && H.ble upper)

theorem not_absurd (room : a * 2 ^ W < H) (check : absurd W H h) : ¬Sum W H x a base h 0
  | ⟨m, c, d, s, v, hh, bounds, packs, le, lt⟩ => by
    have low {d r : Nat} (hd : d < H) : (d + H * r).mod H = d := (Nat.add_mul_mod_self_left ..).trans (Nat.mod_eq_of_lt hd)
    have high {d r : Nat} (hd : d < H) : (d + H * r).div H = r :=
      (Nat.add_mul_div_left _ _ (by omega)).trans (by rw [Nat.div_eq_of_lt hd, Nat.zero_add])
    have ⟨hm, hc, hd⟩ : m < H ∧ c < H ∧ d < H := by omega
    simp only [absurd, hh, low, high, hm, hc, hd, Bool.and_eq_true, Bool.or_eq_true, Nat.blt_eq, Nat.beq_eq, Nat.ble_eq] at check
    rw [packs.eq_zero check.1 rfl, Rat.zero_add] at le lt
    rw [Rat.natCast_le_natCast] at le
    rw [Rat.natCast_lt_natCast] at lt
    cases s <;> omega

end Sum

structure Packed where
  (base header plus minus : Nat)

def Packed.Holds (W H : Nat) (x : Nat → Rat) (p : Packed) : Prop := Sum W H x 1 p.base p.header (p.plus - p.minus)

/-- Packs `± D * lhs + plus ≤ minus`. A row that does not fit the digits is packed as `0 ≤ 0`. -/
def Linear.pack (W H D : Nat) (flip strict : Bool) (lhs : Linear) (plus minus : Nat) : Packed :=
  force lhs.first fun base =>
    let m := (lhs.mass W D base).add ((plus.add minus).add 1)
    (m.ble (2 ^ W)).casesOn ⟨0, 0, 0, 0⟩
      ⟨base, m.add (H.mul (plus.add (H.mul (minus.add (H.mul strict.toNat))))), lhs.digits W D flip base, lhs.digits W D (!flip) base⟩

theorem Linear.pack_sound {W H D plus minus : Nat} {x : Nat → Rat} {flip strict : Bool} {lhs : Linear} {rhs : Rat}
    (holds : Inequality.Holds x ⟨lhs, rhs, flip, strict⟩) (common : lhs.scale ∣ D) (positive : 0 < D)
    (constant : (minus - plus : Rat) = signed flip (D * rhs)) : (lhs.pack W H D flip strict plus minus).Holds W H x := by
  dsimp only [pack, force, Nat.add_eq]
  cases fits : Nat.ble _ (2 ^ W)
  · exact Sum.zero
  have fits := Nat.le_of_ble_eq_true fits
  have positive : (0 : Rat) < D := Rat.natCast_pos.mpr positive
  have pull (a : Rat) : signed flip (D * a) = D * signed flip a := by cases flip; rfl; exact (Rat.mul_neg ..).symm
  refine ⟨_, _, _, _, _, rfl, ?_, (lhs.packs W D x flip lhs.first common (by omega)).mono (Nat.le_add_right ..), ?_, fun h => ?_⟩
  · have := strict.toNat_le; omega
  · rw [Rat.add_le_iff_le_sub, constant, pull, pull]; exact Rat.mul_le_mul_of_nonneg_left holds.1 (Rat.le_of_lt positive)
  · rw [← Rat.lt_sub_right_iff_add_lt, constant, pull, pull]
    exact Rat.mul_lt_mul_of_pos_left (holds.2 (by cases strict; contradiction; rfl)) positive

def Inequality.pack (W H : Nat) (q : Inequality) : Packed :=
  q.casesOn fun lhs rhs flip strict => force (lhs.scale.lcm rhs.den) fun D =>
    lhs.pack W H D flip strict (part (!flip) D rhs) (part flip D rhs)

theorem Inequality.pack_sound {x : Nat → Rat} (W H : Nat) : ∀ {q : Inequality}, q.Holds x → (q.pack W H).Holds W H x
  | ⟨lhs, rhs, flip, _⟩, holds => Linear.pack_sound (D := lhs.scale.lcm rhs.den) holds (Nat.dvd_lcm_left ..)
    (Nat.lcm_pos lhs.scale_pos rhs.den_pos) (by rw [← part_sub flip (Nat.dvd_lcm_right ..), Rat.intCast_sub]; rfl)

end Proof
