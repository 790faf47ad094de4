import Lean.Elab.Command
import Lean.Meta.Reduce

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
  deriving DecidableEq

def Sense.Holds {α : Type} [LE α] : Sense → α → α → Prop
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

def Table.All {α : Type} (property : α → Prop) : Table α → Prop
  | none => True
  | one entry => property entry
  | two _ left right => left.All property ∧ right.All property

structure Model where
  /-- Bit `j` is set where the variable `j` is an integer. -/
  integers : Nat
  rows : Table Row
  cost : Linear
  offset : Rat

def Model.isInteger (model : Model) (j : Nat) : Bool := model.integers.testBit j

def Model.Feasible (model : Model) (x : Nat → Rat) : Prop :=
  (∀ j, model.isInteger j → ∃ n : Int, x j = n) ∧ model.rows.All (Row.Holds x)

def Model.objective (model : Model) (x : Nat → Rat) : Rat := model.cost.value x + model.offset

/-! The notation `define_model` writes a `Model` with names in place of numbers, and computes nothing else. It builds the terms
itself, since Lean's elaborator would take longer over a large model than the kernel takes over the proof. -/

section Notation
open Lean Elab

syntax summand := ("+" <|> "-")? (num <|> scientific <|> ("(" term ")"))? str
syntax constraint := str ":" summand* ("≤" <|> "≥" <|> "=") term ";"
syntax constraints := &"subject" &"to" constraint*
syntax variables := (&"integer" <|> &"continuous") str*
scoped syntax ("noncomputable")? "define_model" ident variables* &"objective" summand* &"offset" term ";" constraints* : command

/-- Knows the column of each variable, and remembers the number that each text stands for. -/
abbrev Reading := ReaderT (Std.HashMap String Nat) (StateRefT (Std.HashMap String Expr) TermElabM)

def number (written : Syntax) : Reading Expr := do
  let text := written.reprint.get!
  if let some known := (← get).get? text then return known
  let value ← Term.elabTermAndSynthesize written (some (mkConst ``Rat))
  modifyGet fun known => (value, known.insert text value)

def prepend (summand : Syntax) (rest : Expr) : Reading Expr := do
  let some column := (summand.getArg 2).isStrLit?.bind (← read).get? | throwErrorAt summand "unknown variable"
  let written := ((summand.getArg 1).getOptional?).getD (Syntax.mkNatLit 1)
  let size ← number (bif written.isOfKind groupKind then written.getArg 1 else written)
  let isNegative := (((summand.getArg 0).getArg 0).getArg 0).isToken "-"
  return mkApp3 (mkConst ``Linear.term) (bif isNegative then mkApp (mkConst ``Rat.neg) size else size) (mkRawNatLit column) rest

/-- Long sums and tables are halved, so that nothing is nested deeply. -/
partial def linear (summands : List Syntax) : Reading Expr :=
  let half := summands.length / 2
  bif half.ble 8 then summands.foldrM prepend (mkConst ``Linear.zero)
  else mkApp2 (mkConst ``Linear.add) <$> linear (summands.take half) <*> linear (summands.drop half)

partial def table : List (Expr × Nat) → Expr
  | [] => mkApp (mkConst ``Table.none) (mkConst ``Row)
  | [(part, _)] => part
  | parts =>
    let (left, right) := parts.splitAt (parts.length / 2)
    mkApp4 (mkConst ``Table.two) (mkConst ``Row) (mkRawNatLit right.head!.2) (table left) (table right)

def entry (row : Syntax) : Reading Expr := do
  let relation := (row.getArg 3).getArg 0
  let sense := bif relation.isToken "≤" then ``Sense.le else bif relation.isToken "≥" then ``Sense.ge else ``Sense.eq
  return mkApp2 (mkConst ``Table.one) (mkConst ``Row) (mkApp4 (mkConst ``Row.mk) (mkStrLit (row.getArg 0).isStrLit?.get!)
    (← linear (row.getArg 2).getArgs.toList) (mkConst sense) (← number (row.getArg 4)))

/-- The compiler would be slow to extract the constants of a large model. -/
def define (isCompiled : Bool) (name : Name) (type value : Expr) : CoreM Expr := do
  let declaration := Declaration.defnDecl { name, levelParams := [], type, value, hints := .regular 0, safety := .safe }
  bif isCompiled then withOptions (·.setBool `compiler.extract_closed false) (addAndCompile declaration) else addDecl declaration
  enableRealizationsForConst name
  return mkConst name

/-- Each `subject to` begins a definition of its own: `rows0`, `rows1`, …. -/
def blocks (isCompiled : Bool) (model : Name) (index start : Nat) : List Syntax → Reading (List (Expr × Nat))
  | [] => pure []
  | block :: others => do
    let rows ← (block.getArg 2).getArgs.toList.mapM entry
    let part ← define isCompiled (model.str ("rows" ++ index.repr)) (mkApp (mkConst ``Table) (mkConst ``Row)) (table (rows.zipIdx start))
    List.cons (part, start) <$> blocks isCompiled model (index + 1) (start + rows.length) others

elab_rules : command
  | `($[noncomputable%$mode]? define_model $name $lines* objective $cost* offset $offset; $all*) =>
    let kinds := lines.raw.toList.flatMap fun line =>
      (line.getArg 1).getArgs.toList.map fun name => (name.isStrLit?.get!, ((line.getArg 0).getArg 0).isToken "integer")
    let names := kinds.map (·.1)
    let integers := kinds.foldr (fun kind rest => 2 * rest + kind.2.toNat) 0
    let columns := Std.HashMap.ofList names.zipIdx
    let read : Reading Expr := do
      let name := (← getCurrNamespace) ++ name.getId
      define mode.isNone name (mkConst ``Model) (mkApp4 (mkConst ``Model.mk) (mkRawNatLit integers)
        (table (← blocks mode.isNone name 0 0 all.raw.toList)) (← linear cost.raw.toList) (← number offset))
    bif columns.size != names.length then throwError "two variables have the same name"
    else Command.liftTermElabM (discard ((read.run columns).run' {}))

end Notation

end Proof
