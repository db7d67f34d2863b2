-- Vectors are lists whose type tells their length, so that a position
-- out of range is a type error.
module Vectors where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)

-- A is a parameter: it is the same for all constructors.
-- The length is an index: each constructor chooses its own.
infixr 5 _∷_ _++_
data Vec (A : Set) : ℕ → Set where
  [] : Vec A zero
  _∷_ : {n : ℕ} → A → Vec A n → Vec A (suc n)

-- No clause for [] is needed, since zero is not of the form suc n.
head : {A : Set} {n : ℕ} → Vec A (suc n) → A
head (x ∷ xs) = x

-- The recursion follows that of _+_, so the lengths agree by computing.
_++_ : {A : Set} {m n : ℕ} → Vec A m → Vec A n → Vec A (m + n)
[] ++ ys = ys
(x ∷ xs) ++ ys = x ∷ xs ++ ys

-- Vectors of the same length end together: two clauses are enough.
zipWith : {A B C : Set} {n : ℕ} →
          (A → B → C) → Vec A n → Vec B n → Vec C n
zipWith f [] [] = []
zipWith f (x ∷ xs) (y ∷ ys) = f x y ∷ zipWith f xs ys

-- Fin n has exactly n values: the positions in a vector of length n.
data Fin : ℕ → Set where
  first : {n : ℕ} → Fin (suc n)
  next : {n : ℕ} → Fin n → Fin (suc n)

-- The absurd pattern () says that the empty vector has no position.
lookup : {A : Set} {n : ℕ} → Vec A n → Fin n → A
lookup [] ()
lookup (x ∷ xs) first = x
lookup (x ∷ xs) (next i) = lookup xs i

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

-- An example is a theorem that holds by computing.
example : lookup (zipWith _+_ (1 ∷ 2 ∷ []) (3 ∷ 4 ∷ [])) (next first) ≡ 6
example = refl
