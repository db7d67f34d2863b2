-- Even and odd numbers as inductive predicates.
module EvenOdd where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)

data ⊥ : Set where

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

cong : {A B : Set} (f : A → B) {x y : A} → x ≡ y → f x ≡ f y
cong f refl = refl

infixr 4 _,_
record Σ (A : Set) (B : A → Set) : Set where
  constructor _,_
  field
    fst : A
    snd : B fst
open Σ

infixl 7 _*_
_*_ : ℕ → ℕ → ℕ
zero * n = zero
suc m * n = n + m * n

data Even : ℕ → Set where
  base : Even 0
  step : {n : ℕ} → Even n → Even (suc (suc n))

-- The constructors are overloaded.
data Odd : ℕ → Set where
  base : Odd 1
  step : {n : ℕ} → Odd n → Odd (2 + n)

six : Even 6
six = step (step (step base))

not-three : Even 3 → ⊥
not-three (step ())

exclusive : ∀ {n} → Even n → Odd n → ⊥
exclusive base ()
exclusive (step e) (step o) = exclusive e o

even+even : (m n : ℕ) → Even m → Even n → Even (m + n)
even+even zero n _ e = e
even+even (suc (suc m)) n (step d) e = step (even+even m n d e)

next : ∀ {n} → Odd n → Even (suc n)
next base = step base
next (step o) = step (next o)

next′ : ∀ {n} → Even n → Odd (suc n)
next′ base = Odd.base
next′ (Even.step e) = step (next′ e)

odd+odd : ∀ {m n} → Odd m → Odd n → Even (m + n)
odd+odd base p = next p
odd+odd (step o) p = step (odd+odd o p)

odd+even : ∀ {m n} → Odd m → Even n → Odd (m + n)
odd+even base e = next′ e
odd+even (step o) e = step (odd+even o e)

odd*odd : ∀ {m n} → Odd m → Odd n → Odd (m * n)
odd*odd base p = odd+even p base
odd*odd (step o) p = odd+even p (odd+odd p (odd*odd o p))

halve : ∀ {n} → Even n → Σ ℕ λ h → h * 2 ≡ n
halve base = 0 , refl
halve (step e) with halve e
... | h , eq = suc h , cong (λ k → 2 + k) eq

no-neighbours : Σ ℕ (λ n → Σ (Even n) λ _ → Even (suc n)) → ⊥
no-neighbours (n , d , e) = exclusive e (next′ d)

prime : ℕ → ℕ
prime 0 = 2
prime 1 = 3
prime 2 = 5
prime (suc (suc (suc _))) = 7

third : prime 2 * prime 40 ≡ 35
third = refl
