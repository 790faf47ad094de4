import Std.Data.HashMap

set_option linter.unusedVariables false

namespace Proof

/-! ## What a model means

A point `x` gives each variable a rational value. Variables are numbered from 0, in the order in which the model lists them. -/

/-- A sum of terms `coefficient * x column`. -/
inductive Linear where
  | zero
  | term (coefficient : Rat) (column : Nat) (rest : Linear)
  | add (left right : Linear)

def Linear.value (x : Nat → Rat) : Linear → Rat
  | zero => 0
  | term coefficient column rest => coefficient * x column + rest.value x
  | add left right => left.value x + right.value x

inductive Sense where
  | le | ge | eq

def Sense.Holds : Sense → Rat → Rat → Prop
  | le, a, b => a ≤ b
  | ge, a, b => a ≥ b
  | eq, a, b => a = b

structure Row where
  name : String
  lhs : Linear
  sense : Sense
  rhs : Rat

def Row.Holds (x : Nat → Rat) (row : Row) : Prop := row.sense.Holds (row.lhs.value x) row.rhs

/-- A list, kept as a tree. The number `middle` only helps to find an entry. -/
inductive Table (α : Type) where
  | none
  | one (entry : α)
  | two (middle : Nat) (left right : Table α)

def Table.All (property : α → Prop) : Table α → Prop
  | none => True
  | one entry => property entry
  | two _ left right => left.All property ∧ right.All property

structure Model where
  /-- So many variables, the first ones, are integers. -/
  integers : Nat
  rows : Table Row
  cost : Linear
  offset : Rat

def Model.Feasible (model : Model) (x : Nat → Rat) : Prop :=
  (∀ j < model.integers, ∃ n : Int, x j = n) ∧ model.rows.All (Row.Holds x)

def Model.objective (model : Model) (x : Nat → Rat) : Rat := model.cost.value x + model.offset

/-! The notation `define_model` writes a `Model` with names in place of numbers, and computes nothing else. -/

section Notation
open Lean

syntax summand := ("+" <|> "-")? (num <|> scientific <|> ("(" term ")"))? str
syntax constraint := str ":" summand* ("≤" <|> "≥" <|> "=") term ";"
syntax constraints := &"subject" &"to" constraint*
syntax ("noncomputable")? "define_model" ident &"integer" str* &"continuous" str* &"objective" summand* &"offset" term ";" constraints* : command

def raw (n : Nat) : Term := ⟨mkNode ``rawNatLit #[mkAtom "nat_lit", Syntax.mkNatLit n]⟩

/-- Joins neighbours until one part is left, so that nothing is nested deeply. -/
partial def join (both : Nat → Term → Term → Term) (empty : Term) (parts : Array (Nat × Term)) : Term :=
  if parts.size ≤ 1 then (parts.getD 0 (0, empty)).2 else
    let half := parts.size / 2
    both parts[half]!.1 (join both empty (parts.extract 0 half)) (join both empty (parts.extract half))

def linear (columns : Std.HashMap String Nat) (summands : Array Syntax) : MacroM Term := do
  let mut runs := #[]
  for start in [0:summands.size:16] do
    let run ← (summands.extract start (start + 16)).foldrM (init := (mkCIdent ``Linear.zero : Term)) fun summand rest => do
      let some column := summand[2].isStrLit?.bind columns.get? | Macro.throwErrorAt summand "unknown variable"
      let size : Term := if summand[1].isNone then Syntax.mkNatLit 1
        else if summand[1][0].isOfKind groupKind then ⟨summand[1][0][1]⟩ else ⟨summand[1][0]⟩
      let coefficient := if summand[0][0][0].isToken "-" then Syntax.mkCApp ``Rat.neg #[size] else size
      return Syntax.mkCApp ``Linear.term #[coefficient, raw column, rest]
    runs := runs.push (start, run)
  return join (fun _ left right => Syntax.mkCApp ``Linear.add #[left, right]) (mkCIdent ``Linear.zero) runs

def table : Array (Nat × Term) → Term :=
  join (fun middle left right => Syntax.mkCApp ``Table.two #[raw middle, left, right]) (mkCIdent ``Table.none)

macro_rules
  | `($[noncomputable%$mode]? define_model $name integer $whole* continuous $others* objective $cost* offset $offset; $blocks*) => do
    let names := (whole ++ others).map (·.getString)
    let columns := Std.HashMap.ofList names.toList.zipIdx
    if columns.size ≠ names.size then Macro.throwError "two variables have the same name"
    let mut (commands, parts, count) := (#[], #[], 0)
    for block in blocks do
      let rows ← block.raw[2].getArgs.mapIdxM fun i row => do
        let sense := if row[3][0].isToken "≤" then ``Sense.le else if row[3][0].isToken "≥" then ``Sense.ge else ``Sense.eq
        let row := Syntax.mkCApp ``Row.mk #[⟨row[0]⟩, ← linear columns row[2].getArgs, mkCIdent sense, ⟨row[4]⟩]
        return (count + i, Syntax.mkCApp ``Table.one #[row])
      let part := mkIdent (name.getId.str s!"rows{parts.size}")
      commands := commands.push (← `($[noncomputable%$mode]? def $part : Table Row := $(table rows)))
      (parts, count) := (parts.push (count, (part : Term)), count + rows.size)
    let model ← `($[noncomputable%$mode]? def $name : Model := ⟨$(raw whole.size), $(table parts), $(← linear columns cost), $offset⟩)
    return mkNullNode (commands.push model)

end Notation

end Proof
