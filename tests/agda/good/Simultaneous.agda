-- Sorted lists by induction-recursion, and other mutual definitions.
module Simultaneous where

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

record ⊤ : Set where
  constructor tt

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

infixr 4 _,_
record Σ (A : Set) (B : A → Set) : Set where
  constructor _,_
  field
    fst : A
    snd : B fst
open Σ

infix 4 _≤_
data _≤_ : ℕ → ℕ → Set where
  z≤n : ∀ {n} → zero ≤ n
  s≤s : ∀ {m n} → m ≤ n → suc m ≤ suc n

data Side (m n : ℕ) : Set where
  below : m ≤ n → Side m n
  above : n ≤ m → Side m n

side : ∀ m n → Side m n
side zero n = below z≤n
side (suc m) zero = above z≤n
side (suc m) (suc n) with side m n
... | below p = below (s≤s p)
... | above p = above (s≤s p)

mutual
  data Rising : Set where
    end : Rising
    link : (x : ℕ) (xs : Rising) → x ≤* xs → Rising

  _≤*_ : ℕ → Rising → Set
  x ≤* end = ⊤
  x ≤* link y _ _ = x ≤ y

insert : ℕ → Rising → Rising
bounded : ∀ {b} x xs → b ≤ x → b ≤* xs → b ≤* insert x xs

insert x end = link x end tt
insert x (link y ys p) with side x y
... | below q = link x (link y ys p) q
... | above q = link y (insert x ys) (bounded x ys q p)

bounded x end p _ = p
bounded x (link y ys _) p q with side x y
... | below _ = p
... | above _ = q

-- A universe of codes, by forward declarations.
data Code : Set
⟦_⟧ : Code → Set

data Code where
  nat : Code
  pi sigma : (a : Code) → (⟦ a ⟧ → Code) → Code

⟦ nat ⟧ = ℕ
⟦ pi a b ⟧ = (x : ⟦ a ⟧) → ⟦ b x ⟧
⟦ sigma a b ⟧ = Σ ⟦ a ⟧ λ x → ⟦ b x ⟧

default : (c : Code) → ⟦ c ⟧
default nat = 0
default (pi a b) = λ x → default (b x)
default (sigma a b) = default a , default (b (default a))

data Tree (A : Set) : Set
data Forest (A : Set) : Set

data Tree A where
  node : A → Forest A → Tree A

data Forest A where
  none : Forest A
  some : Tree A → Forest A → Forest A

mutual
  size : ∀ {A} → Tree A → ℕ
  size (node _ f) = suc (sizes f)

  sizes : ∀ {A} → Forest A → ℕ
  sizes none = 0
  sizes (some t f) = size t + sizes f

even odd : ℕ → Bool
even zero = true
even (suc n) = odd n
odd zero = false
odd (suc n) = even n

seven : odd 7 ≡ true
seven = refl
