import Data

namespace Proof

/-! ### Applying the claim to a function of one's own -/

/-- A row times the least common denominator of its numbers. Each term is a coefficient and the number of a variable. -/
structure WholeRow where
  terms : List (Int × Nat)
  sense : Sense
  rhs : Int
  deriving DecidableEq

def Linear.whole (D : Nat) : Linear → List (Int × Nat)
  | zero => []
  | term c j rest => (c.num * (D / c.den : Nat), j) :: rest.whole D
  | add left right => left.whole D ++ right.whole D

def Row.whole (row : Row) : WholeRow :=
  let D := row.lhs.scale.lcm row.rhs.den
  ⟨row.lhs.whole D, row.sense, row.rhs.num * (D / row.rhs.den : Nat)⟩

def Table.toList {α : Type} : Table α → List α
  | none => []
  | one entry => [entry]
  | two _ left right => left.toList ++ right.toList

def Model.wholeRows (model : Model) : List WholeRow := model.rows.toList.map Row.whole

/-- The row that compares the objective with a number. -/
def Model.objectiveRow (model : Model) (sense : Sense) (bound : Rat) : WholeRow := Row.whole ⟨"", model.cost, sense, bound - model.offset⟩

section
variable {α : Type} [OfNat α 0] [IntCast α] [Add α] [Mul α] [LE α] {n : Nat}

def padded (x : Fin n → α) (j : Nat) : α := if h : j < n then x ⟨j, h⟩ else 0

def WholeRow.Holds (x : Fin n → α) (row : WholeRow) : Prop :=
  row.sense.Holds (row.terms.foldl (fun sum term => sum + Int.cast term.1 * padded x term.2) 0) (Int.cast row.rhs)

/-- `x` satisfies each row of the model, bounds included. -/
def Model.Satisfies (model : Model) (x : Fin n → α) : Prop := ∀ row ∈ model.wholeRows, row.Holds x

theorem Model.satisfies_iff {model : Model} {x : Fin n → α} : model.Satisfies x ↔ model.rows.All (·.whole.Holds x) := by
  rw [Satisfies, wholeRows, List.forall_mem_map]
  induction model.rows <;> simp only [Table.toList, Table.All, List.forall_mem_append, List.forall_mem_singleton, *]
  simp

end

theorem Row.whole_iff {n : Nat} {x : Fin n → Rat} (row : Row) : row.whole.Holds x ↔ row.Holds (padded x) := by
  have sum (D : Nat) (e : Linear) (common : e.scale ∣ D) (start : Rat) :
      (e.whole D).foldl (fun sum term => sum + Int.cast term.1 * padded x term.2) start = start + D * e.value (padded x) := by
    induction e generalizing start with
    | zero => rw [Linear.value, Rat.mul_zero, Rat.add_zero]; rfl
    | term c j rest ih =>
      rw [Linear.scale_term, Nat.lcm_dvd_iff] at common
      rw [Linear.whole, List.foldl_cons, ih common.1, scaled_eq common.2, Linear.value, Rat.mul_add, Rat.add_assoc, Rat.mul_assoc]
    | add l r ihl ihr =>
      have common := Nat.lcm_dvd_iff.mp common
      rw [Linear.whole, List.foldl_append, ihl common.1, ihr common.2, Linear.value, Rat.mul_add, Rat.add_assoc]
  have positive : (0 : Rat) < row.lhs.scale.lcm row.rhs.den := Rat.natCast_pos.mpr (Nat.lcm_pos row.lhs.scale_pos row.rhs.den_pos)
  have cancel (a b : Rat) : row.lhs.scale.lcm row.rhs.den * a ≤ row.lhs.scale.lcm row.rhs.den * b ↔ a ≤ b :=
    ⟨(Rat.le_of_mul_le_mul_left · positive), (Rat.mul_le_mul_of_nonneg_left · (Rat.le_of_lt positive))⟩
  rw [WholeRow.Holds, whole, Holds, sum _ _ (Nat.dvd_lcm_left ..), scaled_eq (Nat.dvd_lcm_right ..), Rat.zero_add]
  cases row.sense <;> simp only [Sense.Holds, ge_iff_le, Rat.le_antisymm_iff, cancel]

theorem WholeRow.cast_iff {n : Nat} {x : Fin n → Int} (row : WholeRow) : row.Holds (fun j => (x j : Rat)) ↔ row.Holds x := by
  have entry (j : Nat) : padded (fun j => (x j : Rat)) j = (padded x j : Int) := by unfold padded; split <;> rfl
  have sum := List.foldl_hom (Int.cast : Int → Rat) (l := row.terms) (init := 0)
    (g₁ := fun sum term => sum + Int.cast term.1 * padded x term.2)
    (g₂ := fun sum term => sum + Int.cast term.1 * padded (fun j => (x j : Rat)) term.2)
    fun _ _ => by rw [entry, Rat.intCast_add, Rat.intCast_mul]; rfl
  rw [Holds, Holds, ← Rat.intCast_zero, sum]
  cases row.sense; exact Rat.intCast_le_intCast; exact Rat.intCast_le_intCast; exact Rat.intCast_inj

theorem Model.Satisfies.cast {model : Model} {n : Nat} {x : Fin n → Int} (rows : model.Satisfies x) :
    model.Satisfies fun j => (x j : Rat) := fun row h => row.cast_iff.mpr (rows row h)

theorem Model.Satisfies.feasible {model : Model} {n : Nat} {x : Fin n → Rat} (rows : model.Satisfies x)
    (whole : ∀ j : Fin n, model.isInteger j → ∃ k : Int, x j = k) : model.Feasible (padded x) :=
  ⟨fun j h => by unfold padded; split; exact whole _ h; exact ⟨0, rfl⟩, by simpa only [satisfies_iff, Row.whole_iff] using rows⟩

theorem Model.objectiveRow_holds {model : Model} {n : Nat} {x : Fin n → Rat} {bound : Rat} :
    ∀ sense : Sense, sense.Holds (model.objective (padded x)) bound → (model.objectiveRow sense bound).Holds x
  | .le, h => (Row.whole_iff _).mpr (Rat.add_le_iff_le_sub.mp h)
  | .ge, h => (Row.whole_iff _).mpr (Rat.sub_right_le_iff_le_add.mpr h)
  | .eq, h => (Row.whole_iff _).mpr (h ▸ Rat.add_sub_cancel.symm)

theorem toInt_bounds (b : Bool) : 0 ≤ b.toInt ∧ b.toInt ≤ 1 := by cases b <;> decide

theorem zero_sub (a : Rat) : 0 - a = -a := by rw [Rat.sub_eq_add_neg, Rat.zero_add]

section Tactics
open Lean Meta Elab Tactic

/-- Computes each whole row in a proposition, and writes its numbers as one would by hand. -/
def computeRows (proposition : Expr) : MetaM Expr := Core.transform proposition fun e => do
  unless e.isAppOfArity ``Row.whole 1 || e.isAppOfArity ``Model.objectiveRow 3 do return .continue
  return .done <| (← withTransparency .all (reduce e)).replace fun
    | .app (.const ``Int.ofNat _) (.lit (.natVal n)) => some (toExpr (Int.ofNat n))
    | .app (.const ``Int.negSucc _) (.lit (.natVal n)) => some (toExpr (Int.negSucc n))
    | .lit (.natVal n) => some (mkNatLit n)
    | _ => none

/-- Adds a goal for each row of a table, under the row's name, and returns the proof that they give of the property. -/
partial def rowGoals (property table : Expr) : StateRefT (Array MVarId) MetaM Expr := do
  match_expr ← whnf table with
  | Table.two _ _ left right =>
    let all := mkApp2 (mkConst ``Table.All) (mkConst ``Row) property
    return mkApp4 (mkConst ``And.intro) (all.app left) (all.app right) (← rowGoals property left) (← rowGoals property right)
  | Table.one _ row =>
    let .lit (.strVal name) := row.getArg! 0 | throwError "a row has no name"
    let goal ← mkFreshExprSyntheticOpaqueMVar (property.beta #[row]) (.mkSimple name)
    modifyGet fun goals => (goal, goals.push goal.mvarId!)
  | _ => return mkConst ``True.intro

elab "split_rows" : tactic => liftMetaTactic fun goal => do
  let_expr Table.All _ property table := ← instantiateMVars (← goal.getType) | throwError "the goal is not about a model's rows"
  let (proof, goals) ← (rowGoals property table).run #[]
  goal.assign proof
  return goals.toList

elab "compute_rows" : tactic => liftMetaTactic fun goal => do
  return [← goal.replaceTargetDefEq (← computeRows (← instantiateMVars (← goal.getType)))]

macro "tidy_rows" place:(Parser.Tactic.location)? : tactic => `(tactic| set_option maxRecDepth 1000000 in
  simp only [WholeRow.Holds, Sense.Holds, List.foldl, padded, Nat.reduceLT, ↓reduceDIte, Fin.reduceFinMk, ge_iff_le, toInt_bounds,
    Int.cast_eq, Int.zero_add, Int.one_mul, Int.neg_mul, ← Int.sub_eq_add_neg, Int.zero_sub,
    Rat.intCast_neg, Rat.intCast_ofNat, Rat.zero_add, Rat.one_mul, Rat.neg_mul, ← Rat.sub_eq_add_neg, zero_sub] $(place)?)

/-- `spell_out` turns the goal `model.Satisfies x` into one goal for each row, such as `x 0 + 2 * x 3 ≤ 5`, under the row's name.
`spell_out at h` writes out the objective in `h : (model.objectiveRow sense bound).Holds x`. -/
syntax (name := spellOut) "spell_out" (" at " ident)? : tactic

/-- Where several copies of the checker are imported, the work goes to the copy that the proposition is about. -/
@[tactic spellOut] def runSpellOut : Tactic := fun call => withMainContext do
  let (isGoal, h) := ((call.getArg 1).isNone, (⟨(call.getArg 1).getArg 1⟩ : Ident))
  let type ← instantiateMVars (← bif isGoal then getMainTarget else LocalDecl.type <$> getLocalDeclFromUserName h.getId)
  let head := type.cleanupAnnotations.getAppFn.constName
  unless Name.isSuffixOf (bif isGoal then `Model.Satisfies else `WholeRow.Holds) head do
    throwError "spell_out takes the goal `model.Satisfies x`, and `spell_out at` takes a bound on the objective"
  let kind := head.getPrefix.getPrefix ++ `spellOut
  if kind != call.getKind then return ← evalTactic (call.setKind kind)
  evalTactic (← bif isGoal then `(tactic| (refine Model.satisfies_iff.mpr ?_; split_rows <;> (compute_rows; tidy_rows)))
    else `(tactic| (revert $h; compute_rows; intro $h:ident; tidy_rows at $h:ident)))

end Tactics

end Proof
