-- Records: projections, patterns, η and recursion.
module Eta where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

record ⊤ : Set where
  constructor tt

data ⊥ : Set where

infixr 5 _∷_
data List (A : Set) : Set where
  [] : List A
  _∷_ : A → List A → List A

infixr 4 _,_
record Σ (A : Set) (B : A → Set) : Set where
  constructor _,_
  field
    fst : A
    snd : B fst
open Σ

infixr 2 _×_
_×_ : Set → Set → Set
A × B = Σ A λ _ → B

pair-η : ∀ {A B} (p : Σ A B) → p ≡ (fst p , snd p)
pair-η p = refl

unit-η : (x y : ⊤) → x ≡ y
unit-η x y = refl

units-η : (f g : ℕ → ⊤ × ⊤) → f ≡ g
units-η f g = refl

swap : ∀ {A B} → A × B → B × A
swap (a , b) = b , a

-- A match on a record constructor does not block reduction.
swap-swap : ∀ {A B} (p : A × B) → swap (swap p) ≡ p
swap-swap p = refl

curry : {A : Set} {B : A → Set} {C : Σ A B → Set} → (∀ p → C p) → ∀ a b → C (a , b)
curry f a b = f (a , b)

uncurry : {A : Set} {B : A → Set} {C : Σ A B → Set} → (∀ a b → C (a , b)) → ∀ p → C p
uncurry f p = f (fst p) (Σ.snd p)

NonZero : ℕ → Set
NonZero zero = ⊥
NonZero (suc _) = ⊤

pred : (n : ℕ) {_ : NonZero n} → ℕ
pred (suc n) = n

-- The implicit argument is found by η.
four : ℕ
four = pred 5

record Point : Set where
  field x y : ℕ

  norm : ℕ
  norm = x + y

  scaled : ℕ → ℕ
  scaled zero = 0
  scaled (suc k) = norm + scaled k

corner : Point
corner = record { y = 2 ; x = 1 }

nine : Point.scaled corner 3 ≡ 9
nine = refl

mirror : Point → Point
mirror p = let open Point p in record { x = y ; y = x }

abscissa : Point → ℕ
abscissa record { x = a ; y = _ } = a

record Rose (A : Set) : Set where
  inductive
  constructor node
  field
    label : A
    children : List (Rose A)

open Rose hiding (children)

root : label (node 3 []) ≡ 3
root = refl

record Sealed : Set where
  no-eta-equality
  constructor seal
  field content : ℕ

unsealed : Sealed.content (seal 1) ≡ 1
unsealed = refl

absurd-field : ℕ × ⊥ → ⊥
absurd-field (_ , ())
