import Claims

namespace Proof

/-! ### Reading the data

Lean reads one long numeral far faster than many short ones, so the data are fields of decimal digits. These functions need no proof,
since the checker is sound whatever they return. -/

def field (code position digits : Nat) : Nat := (code.div (Nat.pow 10 position)).mod (Nat.pow 10 digits)

/-- The trailer of a numeral counts its entries (3 digits), and the digits of their two fields (7 and 1). -/
@[inline] def entries {α : Type} (code : Nat) (read : (count J T rest : Nat) → α) : α :=
  read (field code 8 3) (Nat.pow 10 (code.mod 10)) (Nat.pow 10 ((field code 1 7).add (code.mod 10))) (code.div 100_000_000_000)

/-- Entries of a coefficient, whose last digit is 1 for a minus sign and else 0, and a column. -/
def terms (code : Nat) : Linear :=
  entries code fun count J T => loop (fun _ => .zero) (fun _ rest code => force ((code.mod T).div J) fun c =>
    .term (Rat.ofInt (signed ((c.mod 10).beq 1) (c.div 10 : Nat))) (code.mod J) (rest (code.div T))) count

/-- Entries of a multiplier and the number of a premise plus 1, then the base column. -/
def weights (negative : Bool) (code : Nat) : Weights → Weights :=
  entries code fun count J T code => .group (code.mod J) negative J (T.sub 1) count (code.div J)

def up := weights false
def down := weights true
def chain (first second : Weights → Weights) (rest : Weights) : Weights := first (second rest)

def eight {α : Type} (start : Nat) (a b c d e f g h : α) : Table α :=
  .two (start.add 4) (.two (start.add 2) (.two (start.add 1) (.one a) (.one b)) (.two (start.add 3) (.one c) (.one d)))
    (.two (start.add 6) (.two (start.add 5) (.one e) (.one f)) (.two (start.add 7) (.one g) (.one h)))

def branch := Split.mk false
def lemma := Split.mk true

/-- Each numeral holds the five numbers of each of 16 nodes. -/
def Tree.read (leaves root digits : Nat) (nodes : Table Nat) (splits : Table Split) : Tree :=
  let number (k i : Nat) := field (force (i.div 16) (nodes.get 0)) (digits.mul (((i.mod 16).mul 5).add k)) digits
  ⟨leaves, root, number 0, number 1, number 2, number 3, number 4, splits.get (lemma .zero 0)⟩

end Proof
