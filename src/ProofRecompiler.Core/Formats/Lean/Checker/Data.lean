import Claims

namespace Proof

/-! ### Reading the data

Lean reads one long string far faster than a long term, so the data are strings of numbers. These functions need no proof, since the
checker is sound whatever they return. Compiled code calls them as it runs. For the kernel, `define_data` turns the result into a term. -/

namespace Data
open Lean

abbrev Reader := StateM (List Nat)

def next : Reader Nat := modifyGet fun numbers => (numbers.headD 0, numbers.tail)

/-- Twice the size, plus 1 for a minus sign. -/
def integer : Reader Int := (fun n => signed (n % 2 == 1) (n / 2 : Nat)) <$> next

instance {α : Type} : Inhabited (Table α) := ⟨.none⟩
instance : Inhabited Linear := ⟨.zero⟩
instance : Inhabited Tree := ⟨.piece 0⟩

partial def entries {α : Type} (entry : Reader α) (start : Nat) : (count : Nat) → Reader (Table α)
  | 0 => pure .none
  | 1 => .one <$> entry
  | n => .two (start + n / 2) <$> entries entry start (n / 2) <*> entries entry (start + n / 2) (n - n / 2)

partial def terms : (count : Nat) → Reader Linear
  | 0 => pure .zero
  | n + 1 => bif n < 16 then .term <$> (Rat.ofInt <$> integer) <*> next <*> terms n else .add <$> terms (n / 2) <*> terms (n + 1 - n / 2)

/-- A table gives 0 where it has no entry, so runs of zeros are left out, and found in few steps. -/
def sparse : Table Int → Table Int
  | .one (.ofNat 0) => .none
  | .two middle l r => match sparse l, sparse r with | .none, .none => .none | l, r => .two middle l r
  | table => table

def integers : Reader (Table Int) := sparse <$> (next >>= entries integer 0)

/-- Each split begins with twice the count of its terms, plus 1 for a lemma. -/
def splits : Reader (Table Split) := next >>= entries (start := 0) do
  let n ← next
  let lhs ← terms (n / 2)
  let rhs ← integer
  return ⟨n % 2 == 1, lhs, rhs.toNat, (-rhs).toNat⟩

/-- Each weight is followed by twice its number, plus 1 for an edge. -/
def weights (rest : Weights) : (count : Nat) → Reader Weights
  | 0 => pure rest
  | count + 1 => fun
    | w :: n :: others => weights (bif n % 2 == 1 then .edge w (n / 2) rest else .row w (n / 2) rest) count others
    | _ => (rest, [])

/-- Each group begins with twice its base, plus 1 if it is negative, and with the count of its weights. -/
def groups : (count : Nat) → Reader Groups
  | 0 => pure .done
  | count + 1 => do let n ← next; .group (n / 2) (n % 2 == 1) <$> (next >>= weights .done) <*> groups count

partial def tree : Reader Tree := do
  match ← next with
  | 0 => .leaf <$> (next >>= groups)
  | 1 => .piece <$> next
  | k + 2 => .node k <$> tree <*> tree

def read {α : Type} (reader : Reader α) (text : String) : α :=
  (reader (((text.splitOn "\n").flatMap (·.splitOn " ")).filterMap String.toNat?)).1

def ofInt : Int → Expr
  | .ofNat n => mkApp (mkConst ``Int.ofNat) (mkRawNatLit n)
  | .negSucc n => mkApp (mkConst ``Int.negSucc) (mkRawNatLit n)

def ofTable {α : Type} (type : Expr) (entry : α → Expr) : Table α → Expr
  | .none => mkApp (mkConst ``Table.none) type
  | .one a => mkApp2 (mkConst ``Table.one) type (entry a)
  | .two middle l r => mkApp4 (mkConst ``Table.two) type (mkRawNatLit middle) (ofTable type entry l) (ofTable type entry r)

def ofSplit (s : Split) : Expr :=
  let lhs := s.lhs.fold (mkConst ``Linear.zero)
    (fun c j _ => mkApp3 (mkConst ``Linear.term) (mkApp (mkConst ``Rat.ofInt) (ofInt c.num)) (mkRawNatLit j))
    fun _ _ => mkApp2 (mkConst ``Linear.add)
  mkApp4 (mkConst ``Split.mk) (toExpr s.isLemma) lhs (mkRawNatLit s.plus) (mkRawNatLit s.minus)

def ofWeights : Weights → Expr
  | .done => mkConst ``Weights.done
  | .row w i rest => mkApp3 (mkConst ``Weights.row) (mkRawNatLit w) (mkRawNatLit i) (ofWeights rest)
  | .edge w i rest => mkApp3 (mkConst ``Weights.edge) (mkRawNatLit w) (mkRawNatLit i) (ofWeights rest)

def ofGroups : Groups → Expr
  | .done => mkConst ``Groups.done
  | .group base negative w rest => mkApp4 (mkConst ``Groups.group) (mkRawNatLit base) (toExpr negative) (ofWeights w) (ofGroups rest)

def ofTree : Tree → Expr
  | .leaf groups => mkApp (mkConst ``Tree.leaf) (ofGroups groups)
  | .piece k => mkApp (mkConst ``Tree.piece) (mkRawNatLit k)
  | .node k left right => mkApp3 (mkConst ``Tree.node) (mkRawNatLit k) (ofTree left) (ofTree right)

def term (text : String) : (kind : Name) → Expr × Expr
  | `Data.tree => (mkConst ``Tree, ofTree (read tree text))
  | `Data.splits => (mkApp (mkConst ``Table) (mkConst ``Split), ofTable (mkConst ``Split) ofSplit (read splits text))
  | _ => (mkApp (mkConst ``Table) (mkConst ``Int), ofTable (mkConst ``Int) ofInt (read integers text))

end Data

scoped elab "define_data" name:ident ":=" kind:ident text:str : command => Lean.Elab.Command.liftCoreM do
  let (type, value) := Data.term text.getString kind.getId
  discard (define false ((← Lean.getCurrNamespace) ++ name.getId) type value)

end Proof
