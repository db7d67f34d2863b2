-- Natürliche Zahlen
module Naturals where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ

infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + y = y
suc x + y = suc (x + y)

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

two : suc zero + suc zero ≡ suc (suc zero)
two = refl
