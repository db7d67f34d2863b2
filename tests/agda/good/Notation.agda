-- Operators of every shape, local definitions and anonymous functions.
module Notation where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)

data Bool : Set where
  false true : Bool

data ⊥ : Set where

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

infixr 5 _∷_
data List (A : Set) : Set where
  [] : List A
  _∷_ : A → List A → List A

infix 0 if_then_else_
if_then_else_ : {A : Set} → Bool → A → A → A
if true then x else _ = x
if false then _ else y = y

infix 7 ¬_
¬_ : Bool → Bool
¬ b = if b then false else true

infixr 6 _∧_
_∧_ : Bool → Bool → Bool
_∧_ true b = b
false ∧ _ = false

infixl 8 _⁺ _[_]
_⁺ : ℕ → ℕ
n ⁺ = suc n

_[_] : List ℕ → ℕ → ℕ
[] [ _ ] = 0
(x ∷ _) [ zero ] = x
(_ ∷ xs) [ suc i ] = xs [ i ]

∣_∣ : {A : Set} → List A → ℕ
∣ [] ∣ = 0
∣ _ ∷ xs ∣ = ∣ xs ∣ ⁺

data Interval : Set where
  ⟨_to′_⟩ : ℕ → ℕ → Interval

upper : Interval → ℕ
upper ⟨ _ to′ n ⟩ = n

infixr -1 _$_
_$_ : {A B : Set} → (A → B) → A → B
f $ x = f x

infix 0 case_of_
case_of_ : {A B : Set} → A → (A → B) → B
case x of f = f x

mixed : (if ¬ ¬ true ∧ ¬ false then 1 ⁺ ⁺ + ∣ 0 ∷ [] ∣ else 0) ≡ 4
mixed = refl

nested : Bool → Bool → ℕ
nested a b = suc $ suc $ if a then if b then 0 else 1 else upper ⟨ 1 + 1 to′ (5 ∷ []) [ 0 ] ⟩

halve : ℕ → ℕ
halve n = go n where
  go : ℕ → ℕ
  go (suc (suc k)) = suc (go k)
  go _ = 0

is-zero : ℕ → Bool
is-zero n = case n of λ where
  zero → true
  (suc _) → false

negation : ∀ b → ¬ ¬ b ≡ b
negation = λ { true → refl ; false → refl }

distinct : ∀ n → suc n ≡ 0 → ⊥
distinct = λ n ()

local : ℕ → ℕ
local n =
  let twice : (ℕ → ℕ) → ℕ → ℕ
      twice f x = f (f x)
      m = n + n
  in let n = m ⁺ in twice (λ (k : ℕ) → k + n) offset
  where
    offset = n + base
      where base = 10

computed : local 1 ≡ 17
computed = refl

a->b x+y 2nd : ℕ
a->b = 1
x+y = a->b + 1
2nd = x+y
