import Statement

namespace Proof

/-! ## The checker

Nothing below needs to be trusted: Lean proves the theorem `claim` from it.

The proof is a tree of splits. At each leaf, a weighted sum of rows and of the edges above it is a contradiction. Lean's kernel takes
microseconds for a step, but has fast natural numbers of any size. So a row is packed into one number, a digit for each variable,
and a weighted sum takes one multiplication and one addition a row.

The functions are written for the kernel, which is lazy and remembers the value of every term that it has met. The busiest use
recursors and `Nat.add` in place of `match` and `+`, which take several steps to unfold. -/

/-! ### Sums and tables. Each recursor has a twin for compiled code, which is proved equal to it. -/

/-- Evaluates `n` first, so that the kernel knows `f n` again however `n` was computed. -/
@[inline] def force {α : Type} (n : Nat) (f : Nat → α) : α := Nat.casesOn (n.add 1) (f 0) f

noncomputable def Linear.fold {α : Type} (zero : α) (term : Rat → Nat → Linear → α → α) (add : Linear → Linear → α → α → α)
    (e : Linear) : α := e.rec zero term add

def Linear.foldCompiled {α : Type} (zero : α) (term : Rat → Nat → Linear → α → α) (add : Linear → Linear → α → α → α) : Linear → α
  | .zero => zero
  | .term c j rest => term c j rest (foldCompiled zero term add rest)
  | .add l r => add l r (foldCompiled zero term add l) (foldCompiled zero term add r)

@[csimp] theorem Linear.fold_eq : @fold = @foldCompiled := by
  funext α zero term add e
  induction e with
  | zero => rfl
  | term c j rest ih => exact congrArg (term c j rest) ih
  | add l r ihl ihr => rw [foldCompiled, ← ihl, ← ihr]; rfl

noncomputable def Table.get {α : Type} (table : Table α) (default : α) (i : Nat) : α :=
  table.rec default id fun middle _ _ left right => (middle.ble i).rec left right

def Table.getCompiled {α : Type} (table : Table α) (default : α) (i : Nat) : α :=
  match table with
  | none => default
  | one entry => entry
  | two middle left right => bif middle.ble i then right.getCompiled default i else left.getCompiled default i

@[csimp] theorem Table.get_eq : @get = @getCompiled := by
  funext α table default i
  induction table with
  | two middle left right ihl ihr => rw [getCompiled, ← ihl, ← ihr]; dsimp only [get]; cases middle.ble i <;> rfl
  | _ => rfl

theorem Table.All.get {α : Type} {property : α → Prop} {table : Table α} {default : α} (all : table.All property)
    (other : property default) (i : Nat) : property (table.get default i) := by
  induction table with
  | none => exact other
  | one => exact all
  | two middle _ _ ihl ihr => dsimp only [Table.get]; cases middle.ble i; exact ihl all.1; exact ihr all.2

def Table.all {α : Type} (test : α → Bool) : Table α → Bool
  | none => true
  | one entry => test entry
  | two _ left right => left.all test && right.all test

theorem Table.all_sound {α : Type} {test : α → Bool} {property : α → Prop} (sound : ∀ a, test a → property a) :
    ∀ table : Table α, table.all test → table.All property
  | none, _ => trivial
  | one a, h => sound a h
  | two _ l r, h => ⟨all_sound sound l (Bool.and_eq_true_iff.mp h).1, all_sound sound r (Bool.and_eq_true_iff.mp h).2⟩

end Proof
