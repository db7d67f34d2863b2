-- Large types, and arguments that unification has to find.
module Inference where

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

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

cong : {A B : Set} (f : A → B) {x y : A} → x ≡ y → f x ≡ f y
cong f refl = refl

sym : {A : Set} {x y : A} → x ≡ y → y ≡ x
sym refl = refl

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

Predicate : Set → Set₁
Predicate A = A → Set

_⊆_ : {A : Set} → Predicate A → Predicate A → Set
P ⊆ Q = ∀ {x} → P x → Q x

⊆-trans : {A : Set} {P Q R : Predicate A} → P ⊆ Q → Q ⊆ R → P ⊆ R
⊆-trans f g p = g (f p)

Church : Set1
Church = {X : Set} → (X → X) → X → X

church : ℕ → Church
church zero s z = z
church (suc n) s z = s (church n s z)

Leibniz : {A : Set} → A → A → Set₁
Leibniz {A} x y = (P : A → Set) → P x → P y

to-identity : {A : Set} {x y : A} → Leibniz x y → x ≡ y
to-identity {x = x} l = l (λ y → x ≡ y) refl

Large : Set₂
Large = Set₁ → Set

data Tuple : Set₁ where
  done : Tuple
  more : {A : Set} → A → Tuple → Tuple

assorted : Tuple
assorted = more 1 (more true (more (λ (n : ℕ) → n) done))

Arity : ℕ → Set
Arity zero = ℕ
Arity (suc n) = ℕ → Arity n

add-all : ∀ n → ℕ → Arity n
add-all zero total = total
add-all (suc n) total k = add-all n (total + k)

six : add-all 3 0 1 2 3 ≡ 6
six = refl

id : (A : Set) → A → A
id _ x = x

inferred : List _
inferred = id _ (id _ id′ 1) ∷ []
  where id′ = λ (n : ℕ) → n

infixr 9 _∘_
_∘_ : {A : Set} {B : A → Set} {C : (x : A) → B x → Set} →
      (∀ {x} (y : B x) → C x y) → (g : ∀ x → B x) → ∀ x → C x (g x)
(f ∘ g) x = f (g x)

add-three : ℕ → ℕ
add-three = suc ∘ suc ∘ suc

subst : {A : Set} (P : A → Set) {x y : A} → x ≡ y → P x → P y
subst _ refl p = p

elim : (P : ℕ → Set) → P 0 → (∀ n → P n → P (suc n)) → ∀ n → P n
elim P z s zero = z
elim P z s (suc n) = s n (elim P z s n)

-- The motive is a solution to a pattern problem.
+-zero : ∀ n → n + 0 ≡ n
+-zero = elim _ refl (λ _ → cong suc)

congruent : ∀ m n → m ≡ n → suc (m + m) ≡ suc (n + n)
congruent m n p = cong (λ k → suc (k + k)) {_} {_} p

transported : (P : ℕ → Set) (n : ℕ) → P n → P (n + 0)
transported P _ = subst P (sym (+-zero _))

solution : Σ ℕ λ n → 2 + n ≡ 5
solution = _ , refl

same-head : ∀ {x y : ℕ} {xs ys} → x ∷ xs ≡ y ∷ ys → x ≡ y
same-head refl = refl
